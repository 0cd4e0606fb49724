classdef Owner < handle
    % The base of the classes that own a C handle.

    properties (SetAccess = private, Hidden, Transient)
        pointer
        cleanup
    end

    methods (Access = protected)
        function adopt(self, status, slot, returned, freeName)
            % calllib fills the libpointer that it was given, and what it returns for it is of no use.
            % A MEX function cannot change its input, and returns the handle.
            sivf.internal.check(status);
            if sivf.internal.hasMex()
                slot = returned;
            end
            self.pointer = slot;
            self.cleanup = sivf.internal.freeing(freeName, slot);
        end
    end

    methods (Hidden)
        function pointer = held(self)
            pointer = self.pointer;
            if isempty(pointer)
                error('sivf:argument', ['this %s has no data: it was saved or sent to a worker. ', ...
                    'Make it again where it is used'], class(self));
            end
        end
    end
end
