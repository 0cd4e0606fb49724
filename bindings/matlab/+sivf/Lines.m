classdef Lines < sivf.internal.Owner
    %LINES A HITRAN line list.
    %   LINES = SIVF.LINES(FILE) reads a HITRAN, HITEMP, AER or HAPI file: plain, gzip or bzip2.
    %   LINES = SIVF.LINES(FILE, [NUMIN NUMAX], MINSTRENGTH) keeps only that range in cm-1, and
    %   strengths at 296 K from MINSTRENGTH up. MINSTRENGTH may be left out.
    %   LINES = SIVF.LINES(S) takes a struct or table with the fields molecule, isotopologue,
    %   wavenumber, strength, airWidth, selfWidth, lowerEnergy, temperatureExponent and airShift,
    %   in HITRAN's units. A scalar serves for every line.
    %   If S has HAPI's field molec_id, all its fields are columns that bear HAPI's names, such as SD_air.
    %   LINES = SIVF.LINES(A, B) has the lines of two lists.
    %   LINES = SIVF.LINES(A, MOLECULE, ISOTOPOLOGUES, FACTORS) has only these isotopologues of a molecule,
    %   with their strengths multiplied by FACTORS, which may be left out.
    %
    %   What had to be assumed is raised as the warning sivf:assumed, and kept in LINES.warnings.
    %
    %   Methods: count, molecules, range, at.
    %
    %   See also SIVF.PLAN.

    properties (SetAccess = private)
        warnings
    end

    methods
        function self = Lines(from, second, third, factors)
            slot = sivf.internal.slot('sivf_lines');
            if isa(from, 'sivf.Lines') && nargin > 2
                if nargin < 4
                    factors = 1;
                end
                [status, ~, ~, ~, selected] = sivf.internal.invoke('sivf_lines_select', from.held(), ...
                    sivf.internal.molecules('molecule', second, 1), numel(third), ...
                    int32(sivf.internal.integers('isotopologues', third)), ...
                    sivf.internal.reals('factors', factors, numel(third)), slot);
                lines = selected;
            elseif isa(from, 'sivf.Lines')
                pointer = sivf.internal.pointerOf(second, 'sivf.Lines');
                [status, ~, ~, merged] = sivf.internal.invoke('sivf_lines_merge', from.held(), pointer, slot);
                lines = merged;
            elseif ischar(from) || isa(from, 'string')
                if nargin < 2
                    second = [0 Inf];
                end
                if nargin < 3
                    third = 0;
                end
                if numel(second) ~= 2
                    error('sivf:argument', 'the range must be [nuMin nuMax]');
                end
                span = sivf.internal.reals('the range', second);
                least = sivf.internal.reals('minStrength', third, 1);
                [status, ~, lines] = sivf.internal.invoke('sivf_lines_read_range', char(from), span(1), span(2), ...
                    least, slot);
            elseif any(strcmpi(columnNames(from), 'molec_id'))
                given = columnNames(from);
                n = max(cellfun(@(name) numel(from.(name)), given));
                columns = cellfun(@(name) reshape(sivf.internal.reals(name, from.(name), n), [], 1), given, ...
                    'UniformOutput', false);
                [status, ~, ~, lines] = sivf.internal.invoke('sivf_lines_from_columns', n, strjoin(given, ' '), ...
                    cell2mat(columns(:)), slot);
            else
                n = numel(from.wavenumber);
                whole = @(name) int32(sivf.internal.integers(name, from.(name), n));
                column = @(name) sivf.internal.reals(name, from.(name), n);
                [status, ~, ~, ~, ~, ~, ~, ~, ~, ~, lines] = sivf.internal.invoke('sivf_lines_from_arrays', n, ...
                    whole('molecule'), whole('isotopologue'), column('wavenumber'), column('strength'), ...
                    column('airWidth'), column('selfWidth'), column('lowerEnergy'), ...
                    column('temperatureExponent'), column('airShift'), slot);
            end
            self.adopt(status, slot, lines, 'sivf_lines_free');
            self.warnings = sivf.internal.warn();
        end

        function n = count(self, molecule)
            %COUNT N = LINES.count() is the number of lines; LINES.count(MOLECULE) that of one molecule.
            if nargin < 2
                [value] = sivf.internal.invoke('sivf_lines_count', self.held());
            else
                molecule = sivf.internal.molecules('molecule', molecule, 1);
                [value] = sivf.internal.invoke('sivf_lines_count_of', self.held(), molecule);
            end
            n = double(value);
        end

        function numbers = molecules(self)
            %MOLECULES LINES.molecules() is a row of the HITRAN numbers that have lines.
            [status, ~, molecules, n_molecules] = sivf.internal.invoke('sivf_lines_molecules', self.held(), 99, ...
                zeros(1, 99, 'int32'), int64(0));
            sivf.internal.check(status);
            numbers = reshape(double(molecules(1:n_molecules)), 1, []);
        end

        function span = range(self)
            %RANGE LINES.range() is [lowest highest] wavenumber.
            [status, ~, nu_min, nu_max] = sivf.internal.invoke('sivf_lines_range', self.held(), 0, 0);
            sivf.internal.check(status);
            span = [nu_min nu_max];
        end

        function [center, strength, lorentz_hwhm, doppler_hwhm] = at(self, molecule, pressureAtm, temperatureK, fraction)
            %AT One molecule's lines at a pressure and temperature, as Plan.absorption takes them.
            %   [CENTER, STRENGTH, LORENTZ, DOPPLER] = LINES.at(MOLECULE, PRESSUREATM, TEMPERATUREK, SELFFRACTION)
            %   SELFFRACTION is 0 if left out.
            if nargin < 5
                fraction = 0;
            end
            state = sivf.internal.state(molecule, pressureAtm, temperatureK, fraction);
            room = zeros(max(0, self.count(molecule)), 1);
            [status, ~, center, strength, lorentz_hwhm, doppler_hwhm] = sivf.internal.invoke('sivf_lines_at', ...
                self.held(), state(1), state(2), state(3), state(4), numel(room), room, room, room, room);
            sivf.internal.check(status);
            [center, strength, lorentz_hwhm, doppler_hwhm] = deal(center(:), strength(:), lorentz_hwhm(:), doppler_hwhm(:));
        end
    end
end

function names = columnNames(columns)
if isstruct(columns)
    names = fieldnames(columns)';
else
    names = columns.Properties.VariableNames;
end
end
