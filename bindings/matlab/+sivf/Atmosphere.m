classdef Atmosphere < sivf.internal.Owner
    %ATMOSPHERE Pressure, temperature and gases on levels about a sphere.
    %   ATMOSPHERE = SIVF.ATMOSPHERE(HEIGHTSKM, PRESSURESATM, TEMPERATURESK) has levels in either order.
    %   ATMOSPHERE = SIVF.ATMOSPHERE('pressures', PRESSURESATM, TEMPERATURESK, WATER, GROUNDKM) finds the heights
    %   that they have on Earth. WATER holds mole fractions, and is dry air if [] or left out; GROUNDKM is then 0.
    %   ATMOSPHERE = SIVF.ATMOSPHERE(MODEL, MOLECULES) is an AFGL atmosphere: 'tropical', 'midlatitudeSummer',
    %   'midlatitudeWinter', 'subarcticSummer', 'subarcticWinter' or 'usStandard'. CO2 is 330 ppm.
    %
    %   Methods: setGas, setGeometry, setInterpolation, levels, gas.
    %
    %   See also SIVF.PATH.

    methods
        function self = Atmosphere(first, second, temperaturesK, water, groundKm)
            slot = sivf.internal.slot('sivf_atmosphere');
            if isnumeric(first)
                n = numel(first);
                [status, ~, ~, ~, atmosphere] = sivf.internal.invoke('sivf_atmosphere_new', n, ...
                    sivf.internal.reals('heightsKm', first), sivf.internal.reals('pressuresAtm', second, n), ...
                    sivf.internal.reals('temperaturesK', temperaturesK, n), slot);
            elseif strcmpi(first, 'pressures')
                if nargin < 4
                    water = [];
                end
                if nargin < 5
                    groundKm = 0;
                end
                n = numel(second);
                [status, ~, ~, ~, atmosphere] = sivf.internal.invoke('sivf_atmosphere_from_pressures', n, ...
                    sivf.internal.reals('pressuresAtm', second), sivf.internal.reals('temperaturesK', temperaturesK, n), ...
                    sivf.internal.optional('water', water, n), sivf.internal.reals('groundKm', groundKm, 1), slot);
            else
                model = 1 + sivf.internal.choice('model', first, {'tropical', 'midlatitudeSummer', ...
                    'midlatitudeWinter', 'subarcticSummer', 'subarcticWinter', 'usStandard'});
                numbers = int32(sivf.internal.molecules('molecules', second));
                [status, ~, atmosphere] = sivf.internal.invoke('sivf_atmosphere_afgl', model, numel(numbers), ...
                    numbers, slot);
            end
            self.adopt(status, slot, atmosphere, 'sivf_atmosphere_free');
            if nargin > 2
                sivf.internal.warn();
            end
        end

        function setGas(self, molecule, moleFractions)
            %SETGAS ATMOSPHERE.setGas(MOLECULE, MOLEFRACTIONS), with one value, one for each level, or [] for none.
            [status] = sivf.internal.invoke('sivf_atmosphere_set_gas', self.held(), ...
                sivf.internal.molecules('molecule', molecule, 1), numel(moleFractions), ...
                sivf.internal.reals('moleFractions', moleFractions));
            sivf.internal.check(status);
        end

        function setGeometry(self, radiusKm, refractivity)
            %SETGEOMETRY ATMOSPHERE.setGeometry(RADIUSKM, REFRACTIVITY), with n - 1 at 1 atm and 288.15 K.
            %   The defaults are 6371 and 0. Air in the infrared has 2.73e-4.
            [status] = sivf.internal.invoke('sivf_atmosphere_set_geometry', self.held(), ...
                sivf.internal.reals('radiusKm', radiusKm, 1), sivf.internal.reals('refractivity', refractivity, 1));
            sivf.internal.check(status);
        end

        function setInterpolation(self, logarithmic)
            %SETINTERPOLATION ATMOSPHERE.setInterpolation(true) makes the logarithms of mole fractions linear in height.
            [status] = sivf.internal.invoke('sivf_atmosphere_set_interpolation', self.held(), ...
                sivf.internal.integers('logarithmic', logarithmic, 1));
            sivf.internal.check(status);
        end

        function [heightsKm, pressuresAtm, temperaturesK] = levels(self)
            %LEVELS [HEIGHTSKM, PRESSURESATM, TEMPERATURESK] = ATMOSPHERE.levels()
            room = self.room();
            [status, ~, heights_km, pressures_atm, temperatures_k] = sivf.internal.invoke( ...
                'sivf_atmosphere_levels', self.held(), room, room, room);
            sivf.internal.check(status);
            [heightsKm, pressuresAtm, temperaturesK] = deal(heights_km(:), pressures_atm(:), temperatures_k(:));
        end

        function fractions = gas(self, molecule)
            %GAS ATMOSPHERE.gas(MOLECULE) is its mole fraction at each level.
            [status, ~, mole_fractions] = sivf.internal.invoke('sivf_atmosphere_gas', self.held(), ...
                sivf.internal.molecules('molecule', molecule, 1), self.room());
            sivf.internal.check(status);
            fractions = mole_fractions(:);
        end
    end

    methods (Access = private)
        function column = room(self)
            [value] = sivf.internal.invoke('sivf_atmosphere_level_count', self.held());
            column = zeros(double(value), 1);
        end
    end
end
