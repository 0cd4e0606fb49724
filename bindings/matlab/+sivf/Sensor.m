classdef Sensor < sivf.internal.Owner
    %SENSOR An instrument's channels, prepared once for paths near a given one, and then viewed in microseconds.
    %   SENSOR = SIVF.SENSOR(PLAN, LINES, PATH, CHANNELS, SHAPE, FWHM, SOURCE), with SHAPE 'gaussian',
    %   'triangle', 'box' or 'sinc'. SOURCE is darkness if left out. The plan's 'SensorRange' says how near.
    %
    %   SENSOR.worstError is the worst error found on atmospheres that it was not fitted to.
    %
    %   Methods: view.
    %
    %   See also SIVF.PLAN, SIVF.PATH.

    properties (SetAccess = private)
        channels
        worstError
    end

    methods
        function self = Sensor(plan, lines, path, channels, shape, fwhm, source)
            if nargin < 7
                source = [];
            end
            slot = sivf.internal.slot('sivf_sensor');
            self.channels = sivf.internal.reals('channels', channels);
            pointer = sivf.internal.pointerOf(plan, 'sivf.Plan');
            [status, ~, ~, ~, ~, ~, sensor] = sivf.internal.invoke('sivf_sensor_new', pointer, ...
                sivf.internal.pointerOf(lines, 'sivf.Lines'), sivf.internal.pointerOf(path, 'sivf.Path'), ...
                sivf.internal.optional('source', source, numel(plan.nu)), sivf.internal.response(shape), ...
                sivf.internal.reals('fwhm', fwhm, 1), numel(channels), self.channels, slot);
            self.adopt(status, slot, sensor, 'sivf_sensor_free');
            sivf.internal.warn();
            [status, ~, out] = sivf.internal.invoke('sivf_sensor_error', self.held(), 0);
            sivf.internal.check(status);
            self.worstError = out;
        end

        function [radiance, jacobians] = view(self, path, quantities)
            %VIEW [RADIANCE, JACOBIANS] = SENSOR.view(PATH, QUANTITIES), with JACOBIANS(channel, cell, quantity).
            %   QUANTITIES are as for PLAN.jacobians, and may be left out.
            if nargin < 3
                quantities = [];
            end
            pointer = sivf.internal.pointerOf(path, 'sivf.Path');
            wanted = int32(sivf.internal.molecules('quantities', quantities));
            room = zeros(numel(self.channels), path.cellCount(), numel(wanted));
            [status, ~, ~, ~, out, jacobians] = sivf.internal.invoke('sivf_sensor_view', self.held(), pointer, ...
                numel(wanted), wanted, self.channels, room(:));
            sivf.internal.check(status);
            radiance = out(:);
            jacobians = reshape(jacobians, size(room));
        end
    end
end
