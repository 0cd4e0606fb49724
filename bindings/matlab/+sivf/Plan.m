classdef Plan < handle
    %PLAN A wavenumber grid with its settings. Reuse it across layers and gases.
    %   PLAN = SIVF.PLAN(NUFIRST, STEP, NBINS) has bins centred on NUFIRST + (0:NBINS-1)*STEP cm-1.
    %   PLAN = SIVF.PLAN(EDGES) has the bins between ascending EDGES.
    %   Either may be followed by names and values, as for PLAN.configure.
    %
    %   Spectra are columns with one value for each bin; PLAN.nu holds the bins' centres.
    %
    %   Methods: configure, absorption, crossSection, radiance, planck, bandRadiance, instrument.
    %
    %   Example:
    %       plan = sivf.Plan(900.05, 0.1, 1000);
    %       plot(plan.nu, plan.crossSection(sivf.Lines('co2.par'), 2, 0.06, 219))
    %
    %   See also SIVF.LINES, SIVF.PATH.

    properties (SetAccess = private)
        nu
    end
    properties (SetAccess = private, Hidden, Transient)
        pointer
        cleanup
    end

    methods
        function self = Plan(first, varargin)
            slot = sivf.internal.slot('sivf_plan');
            first = sivf.internal.reals('the grid', first);
            if isscalar(first) && numel(varargin) >= 2
                step = sivf.internal.reals('step', varargin{1}, 1);
                count = sivf.internal.integers('nBins', varargin{2}, 1);
                varargin(1:2) = [];
                [status, plan] = sivf.internal.invoke('sivf_plan_new', first, step, count, slot);
                centers = @() first + step * (0:count - 1)';
            else
                [status, ~, plan] = sivf.internal.invoke('sivf_plan_from_edges', numel(first) - 1, first, slot);
                centers = @() (first(1:end - 1) + first(2:end)) / 2;
            end
            sivf.internal.check(status);
            self.pointer = plan;
            self.cleanup = onCleanup(@() sivf.internal.invoke('sivf_plan_free', plan));
            self.nu = centers();
            self.configure(varargin{:});
        end

        function configure(self, varargin)
            %CONFIGURE PLAN.configure(NAME, VALUE, ...) changes settings.
            %   'Tolerance'          of each bin, 1e-10 to 1e-2 (default 1e-6)
            %   'Cutoff'             of each line in cm-1, or Inf (25)
            %   'Sampling'           'mean' or 'point' ('mean')
            %   'Threads'            0 for every core (1)
            %   'Pedestal'           true to subtract each line's value at the cut-off (false)
            %   'RadianceMethod'     'refined', 'means' or 'points' ('refined')
            %   'RadianceTolerance'  1e-6 to 1e-2 (1e-4)
            if mod(numel(varargin), 2) ~= 0
                error('sivf:argument', 'settings come as pairs of a name and a value');
            end
            names = {'Tolerance', 'Cutoff', 'Sampling', 'Threads', 'Pedestal', 'RadianceMethod', 'RadianceTolerance'};
            plan = self.pointer;
            for k = 1:2:numel(varargin)
                name = names{sivf.internal.choice('a setting', varargin{k}, names) + 1};
                number = @() sivf.internal.reals(name, varargin{k + 1}, 1);
                whole = @() sivf.internal.integers(name, varargin{k + 1}, 1);
                among = @(varied) sivf.internal.choice(name, varargin{k + 1}, varied);
                switch name
                    case 'Tolerance'
                        [status] = sivf.internal.invoke('sivf_plan_set_tolerance', plan, number());
                    case 'Cutoff'
                        [status] = sivf.internal.invoke('sivf_plan_set_cutoff', plan, number());
                    case 'Sampling'
                        [status] = sivf.internal.invoke('sivf_plan_set_sampling', plan, among({'mean', 'point'}));
                    case 'Threads'
                        [status] = sivf.internal.invoke('sivf_plan_set_threads', plan, whole());
                    case 'Pedestal'
                        [status] = sivf.internal.invoke('sivf_plan_set_pedestal', plan, whole());
                    case 'RadianceMethod'
                        method = among({'refined', 'means', 'points'});
                        [status] = sivf.internal.invoke('sivf_plan_set_radiance_method', plan, method);
                    case 'RadianceTolerance'
                        [status] = sivf.internal.invoke('sivf_plan_set_radiance_tolerance', plan, number());
                end
                sivf.internal.check(status);
            end
        end

        function out = absorption(self, center, strength, lorentzHwhm, dopplerHwhm)
            %ABSORPTION K = PLAN.absorption(CENTER, STRENGTH, LORENTZHWHM, DOPPLERHWHM) is the sum over
            %   lines of strength times the unit-area profile. A scalar serves for every line.
            n = numel(center);
            [status, ~, ~, ~, ~, ~, out] = sivf.internal.invoke('sivf_absorption', self.pointer, n, ...
                sivf.internal.reals('center', center), sivf.internal.reals('strength', strength, n), ...
                sivf.internal.reals('lorentzHwhm', lorentzHwhm, n), ...
                sivf.internal.reals('dopplerHwhm', dopplerHwhm, n), zeros(size(self.nu)));
            sivf.internal.check(status);
        end

        function sigma = crossSection(self, lines, molecule, pressureAtm, temperatureK, selfFraction)
            %CROSSSECTION SIGMA = PLAN.crossSection(LINES, MOLECULE, PRESSUREATM, TEMPERATUREK, SELFFRACTION)
            %   is in cm2/molecule. SELFFRACTION is 0 if left out. Vectors of the last three give one
            %   column for each layer.
            if nargin < 6
                selfFraction = 0;
            end
            layers = max([numel(pressureAtm), numel(temperatureK), numel(selfFraction)]);
            atm = sivf.internal.reals('pressureAtm', pressureAtm, layers);
            kelvin = sivf.internal.reals('temperatureK', temperatureK, layers);
            fraction = sivf.internal.reals('selfFraction', selfFraction, layers);
            sigma = zeros(numel(self.nu), layers);
            for k = 1:layers
                state = sivf.internal.state(molecule, atm(k), kelvin(k), fraction(k));
                [status, ~, ~, out] = sivf.internal.invoke('sivf_cross_section', self.pointer, ...
                    sivf.internal.pointerOf(lines, 'sivf.Lines'), state(1), state(2), state(3), state(4), ...
                    zeros(size(self.nu)));
                sivf.internal.check(status);
                sigma(:, k) = out;
            end
        end

        function [radiance, transmittance] = radiance(self, lines, path, source)
            %RADIANCE [RADIANCE, TRANSMITTANCE] = PLAN.radiance(LINES, PATH, SOURCE), in W m-2 sr-1 (cm-1)-1.
            %   SOURCE has one value, or one for each bin; it is darkness if left out.
            if nargin < 4 || isempty(source)
                source = 0;
            end
            room = zeros(size(self.nu));
            [status, ~, ~, ~, ~, radiance, transmittance] = sivf.internal.invoke('sivf_radiance', self.pointer, ...
                sivf.internal.pointerOf(lines, 'sivf.Lines'), sivf.internal.pointerOf(path, 'sivf.Path'), ...
                sivf.internal.reals('source', source, numel(room)), room, room);
            sivf.internal.check(status);
            sivf.internal.warn();
        end

        function out = planck(self, temperatureK, emissivity)
            %PLANCK SOURCE = PLAN.planck(TEMPERATUREK, EMISSIVITY) is a grey source; black if EMISSIVITY is left out.
            if nargin < 3
                emissivity = 1;
            end
            [status, ~, out] = sivf.internal.invoke('sivf_planck_source', self.pointer, ...
                sivf.internal.reals('temperatureK', temperatureK, 1), ...
                sivf.internal.reals('emissivity', emissivity, 1), zeros(size(self.nu)));
            sivf.internal.check(status);
        end

        function [total, running] = bandRadiance(self, radiance)
            %BANDRADIANCE [TOTAL, RUNNING] = PLAN.bandRadiance(RADIANCE) is the integral over the bins, in
            %   W m-2 sr-1, and that up to each bin's upper edge.
            [status, ~, ~, total, running] = sivf.internal.invoke('sivf_band_radiance', self.pointer, ...
                sivf.internal.reals('radiance', radiance, numel(self.nu)), 0, zeros(size(self.nu)));
            sivf.internal.check(status);
        end

        function out = instrument(self, spectrum, channels, shape, detail)
            %INSTRUMENT An instrument's view of a spectrum, with the size of CHANNELS (cm-1).
            %   PLAN.instrument(SPECTRUM, CHANNELS, SHAPE, FWHM), with SHAPE 'gaussian', 'triangle' or 'box'.
            %   PLAN.instrument(SPECTRUM, CHANNELS, OFFSETS, RESPONSE) takes a tabulated response.
            spectrum = sivf.internal.reals('spectrum', spectrum, numel(self.nu));
            room = zeros(size(channels));
            channels = sivf.internal.reals('channels', channels);
            if isnumeric(shape)
                [status, ~, ~, ~, ~, ~, out] = sivf.internal.invoke('sivf_instrument_tabulated', self.pointer, ...
                    spectrum, numel(shape), sivf.internal.reals('offsets', shape), ...
                    sivf.internal.reals('response', detail, numel(shape)), numel(channels), channels, room);
            else
                [status, ~, ~, ~, out] = sivf.internal.invoke('sivf_instrument', self.pointer, spectrum, ...
                    sivf.internal.choice('shape', shape, {'gaussian', 'triangle', 'box'}), ...
                    sivf.internal.reals('fwhm', detail, 1), numel(channels), channels, room);
            end
            sivf.internal.check(status);
            sivf.internal.warn();
        end
    end
end
