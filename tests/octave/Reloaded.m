classdef Reloaded < sivf.Lines
    % A list whose pointer is empty, as after load. Octave cannot save objects itself.
    methods
        function self = Reloaded(file)
            self = self@sivf.Lines(file);
            self.adopt(0, [], [], 'sivf_lines_free');
        end
    end
end
