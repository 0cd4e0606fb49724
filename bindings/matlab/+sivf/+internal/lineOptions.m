function columns = lineOptions(count, pairs, names)
% One column for each of the names, from pairs of a name and its values; [] for those not given.
if mod(numel(pairs), 2) ~= 0
    error('sivf:argument', 'options come as pairs of a name and a value');
end
columns = cell(size(names));
for k = 1:2:numel(pairs)
    index = sivf.internal.choice('an option', pairs{k}, names) + 1;
    columns{index} = sivf.internal.optional(names{index}, pairs{k + 1}, count);
end
end
