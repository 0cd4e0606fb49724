classdef Path < handle
    %PATH Homogeneous cells, in order from the source to the observer.
    %   PATH = SIVF.PATH() has no cells.
    %
    %   Methods: addCell, addStandardAtmosphere, setOpticalDepth, cellCount, getCell.
    %
    %   See also SIVF.PLAN.

    properties (SetAccess = private, Hidden, Transient)
        pointer
        cleanup
    end

    methods
        function self = Path()
            [status, path] = sivf.internal.invoke('sivf_path_new', sivf.internal.slot('sivf_path'));
            sivf.internal.check(status);
            self.pointer = path;
            self.cleanup = onCleanup(@() sivf.internal.invoke('sivf_path_free', path));
        end

        function addCell(self, pressureAtm, temperatureK, lengthCm, molecules, moleFractions)
            %ADDCELL PATH.addCell(PRESSUREATM, TEMPERATUREK, LENGTHCM, MOLECULES, MOLEFRACTIONS)
            %   adds a cell on the observer's side. What the gases leave is air.
            molecules = int32(sivf.internal.integers('molecules', molecules));
            [status] = sivf.internal.invoke('sivf_path_add_cell', self.pointer, ...
                sivf.internal.reals('pressureAtm', pressureAtm, 1), ...
                sivf.internal.reals('temperatureK', temperatureK, 1), sivf.internal.reals('lengthCm', lengthCm, 1), ...
                numel(molecules), molecules, sivf.internal.reals('moleFractions', moleFractions, numel(molecules)));
            sivf.internal.check(status);
        end

        function addStandardAtmosphere(self, fromKm, toKm, cells, zenithDeg, molecules)
            %ADDSTANDARDATMOSPHERE PATH.addStandardAtmosphere(FROMKM, TOKM, CELLS, ZENITHDEG, MOLECULES)
            %   adds cells of the US Standard atmosphere, from the source's side to the observer's.
            molecules = int32(sivf.internal.integers('molecules', molecules));
            [status] = sivf.internal.invoke('sivf_path_add_standard_atmosphere', self.pointer, ...
                sivf.internal.reals('fromKm', fromKm, 1), sivf.internal.reals('toKm', toKm, 1), ...
                sivf.internal.integers('cells', cells, 1), sivf.internal.reals('zenithDeg', zenithDeg, 1), ...
                numel(molecules), molecules);
            sivf.internal.check(status);
        end

        function setOpticalDepth(self, index, depth)
            %SETOPTICALDEPTH PATH.setOpticalDepth(INDEX, DEPTH) gives a cell, counted from 1, a smooth
            %   optical depth (continuum, aerosol): one value for each bin of the plan, or [] for none.
            depth = sivf.internal.reals('depth', depth);
            [status] = sivf.internal.invoke('sivf_path_set_optical_depth', self.pointer, ...
                sivf.internal.integers('index', index, 1) - 1, numel(depth), depth);
            sivf.internal.check(status);
        end

        function n = cellCount(self)
            %CELLCOUNT PATH.cellCount() is the number of cells.
            [value] = sivf.internal.invoke('sivf_path_cell_count', self.pointer);
            n = double(value);
        end

        function [pressure_atm, temperature_k, length_cm, mole_fractions] = getCell(self, index, molecules)
            %GETCELL [PRESSUREATM, TEMPERATUREK, LENGTHCM, MOLEFRACTIONS] = PATH.getCell(INDEX, MOLECULES)
            if nargin < 3
                molecules = [];
            end
            room = zeros(size(molecules));
            [status, ~, pressure_atm, temperature_k, length_cm, ~, mole_fractions] = sivf.internal.invoke( ...
                'sivf_path_cell', self.pointer, sivf.internal.integers('index', index, 1) - 1, 0, 0, 0, ...
                numel(room), int32(sivf.internal.integers('molecules', molecules)), room);
            sivf.internal.check(status);
        end
    end
end
