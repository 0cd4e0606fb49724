function values = integers(name, varargin)
% As reals, for whole numbers that fit an int32.
values = sivf.internal.reals(name, varargin{:});
if any(values ~= round(values) | abs(values) > 2147483647)
    error('sivf:argument', '%s must be whole numbers, of at most 2147483647', name);
end
end
