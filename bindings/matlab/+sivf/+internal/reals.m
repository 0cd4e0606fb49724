function values = reals(name, values, count)
% A column of doubles. With a count, there must be that many, or one, which is repeated.
if ~(isnumeric(values) || islogical(values)) || ~isreal(values)
    error('sivf:argument', '%s must be real numbers', name);
end
values = full(double(values(:)));
if nargin > 2 && numel(values) ~= count
    if ~isscalar(values)
        error('sivf:argument', '%s has %d values; it must have %d', name, numel(values), count);
    end
    values = repmat(values, count, 1);
end
end
