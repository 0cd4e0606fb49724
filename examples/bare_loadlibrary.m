function [k, sigma] = bare_loadlibrary(prefix, file)
% libsivf through loadlibrary alone, without the +sivf package. prefix is where it is installed.
% calllib returns the function's result, and then each array as it is after the call.
% For a new handle, keep the libpointer that you pass: MATLAB fills it in place.
loadlibrary(fullfile(prefix, 'lib', 'libsivf'), fullfile(prefix, 'include', 'sivf.h'), 'alias', 'libsivf');

x = (-5:0.5:5)';
[status, ~, out] = calllib('libsivf', 'sivf_bar_k_array', numel(x), x, 0.1, 0.5, zeros(size(x)));
check(status);
k = out(:);

lines = libpointer('sivf_linesPtr');
[status] = calllib('libsivf', 'sivf_lines_read', file, lines);
check(status);
plan = libpointer('sivf_planPtr');
[status] = calllib('libsivf', 'sivf_plan_new', 900.05, 0.1, 1000, plan);
check(status);
[status, ~, ~, out] = calllib('libsivf', 'sivf_cross_section', plan, lines, 2, 0.06, 219, 0, zeros(1000, 1));
calllib('libsivf', 'sivf_plan_free', plan);
calllib('libsivf', 'sivf_lines_free', lines);
check(status);
sigma = out(:);
end

function check(status)
if status ~= 0
    [value] = calllib('libsivf', 'sivf_last_error');
    error('sivf:failed', '%s', value);
end
end
