function numbers = molecules(name, given, count)
% HITRAN's numbers as a column of doubles, from numbers, a formula such as 'CO2', or a cell array of either.
% With a count, there must be that many, or one. A quantity of a Jacobian may also be named.
if ischar(given) || isa(given, 'string')
    given = cellstr(given);
end
if iscell(given)
    given = cellfun(@(each) one(name, each), given);
end
if nargin > 2
    numbers = sivf.internal.integers(name, given, count);
else
    numbers = sivf.internal.integers(name, given);
end
end

function number = one(name, given)
if isnumeric(given)
    number = sivf.internal.integers(name, given, 1);
    return
end
number = -find(strcmpi(given, {'temperature', 'pressure', 'surfaceTemperature', 'emissivity'}));
if isempty(number)
    [status, ~, molecule] = sivf.internal.invoke('sivf_molecule_number', char(given), int32(0));
    sivf.internal.check(status);
    number = double(molecule);
end
end
