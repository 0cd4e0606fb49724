classdef Absorber < sivf.internal.Owner
    %ABSORBER What absorbs besides lines.
    %   ABSORBER = SIVF.ABSORBER(FILE) reads MT_CKD's netCDF file of the water continuum, or HITRAN's
    %   collision-induced absorption (.cia) or cross-sections (.xsc).
    %
    %   See also SIVF.PATH, SIVF.PLAN.

    methods
        function self = Absorber(file)
            slot = sivf.internal.slot('sivf_absorber');
            [status, ~, absorber] = sivf.internal.invoke('sivf_absorber_read', char(file), slot);
            self.adopt(status, slot, absorber, 'sivf_absorber_free');
        end
    end
end
