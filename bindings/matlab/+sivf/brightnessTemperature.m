function kelvin = brightnessTemperature(nu, radiance)
%BRIGHTNESSTEMPERATURE The temperature of the black body that has a given radiance.
%   KELVIN = SIVF.BRIGHTNESSTEMPERATURE(NU, RADIANCE), with NU in cm-1. Sizes expand as for a sum.
frame = zeros(size(nu)) + zeros(size(radiance));
nu = reshape(sivf.internal.reals('nu', nu), size(nu)) + frame;
radiance = reshape(sivf.internal.reals('radiance', radiance), size(radiance)) + frame;
[status, ~, ~, out] = sivf.internal.invoke('sivf_brightness_temperature', numel(nu), nu(:), radiance(:), frame(:));
sivf.internal.check(status);
kelvin = reshape(out, size(frame));
end
