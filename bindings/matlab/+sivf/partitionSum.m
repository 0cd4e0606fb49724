function q = partitionSum(molecule, isotopologue, temperatureK)
%PARTITIONSUM The TIPS-2025 total internal partition sum.
%   Q = SIVF.PARTITIONSUM(MOLECULE, ISOTOPOLOGUE, TEMPERATUREK), with HITRAN's numbers.
%   Q has the size of TEMPERATUREK.
molecule = sivf.internal.molecules('molecule', molecule, 1);
isotopologue = sivf.internal.integers('isotopologue', isotopologue, 1);
kelvin = sivf.internal.reals('temperatureK', temperatureK);
q = zeros(size(temperatureK));
for k = 1:numel(q)
    [status, out] = sivf.internal.invoke('sivf_partition_sum', molecule, isotopologue, kelvin(k), 0);
    sivf.internal.check(status);
    q(k) = out;
end
end
