function values = optional(name, values, count)
% As reals, but [] stays, which C takes as NULL.
if isempty(values)
    values = [];
else
    values = sivf.internal.reals(name, values, count);
end
end
