classdef pointer < handle
    % MATLAB's lib.pointer to an opaque type: a handle object, so calllib can change it in place.
    properties
        DataType
        address = uint64(0)
    end

    methods
        function result = isNull(self)
            result = self.address == 0;
        end
    end
end
