classdef Ensemble < sivf.internal.Owner
    % The example paths of a training, from a cell array.

    methods
        function self = Ensemble(paths)
            slot = sivf.internal.slot('sivf_ensemble');
            [status, ensemble] = sivf.internal.invoke('sivf_ensemble_new', slot);
            self.adopt(status, slot, ensemble, 'sivf_ensemble_free');
            for k = 1:numel(paths)
                [status] = sivf.internal.invoke('sivf_ensemble_add', self.held(), ...
                    sivf.internal.pointerOf(paths{k}, 'sivf.Path'));
                sivf.internal.check(status);
            end
        end
    end
end
