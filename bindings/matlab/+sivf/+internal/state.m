function row = state(molecule, pressureAtm, temperatureK, selfFraction)
% The four scalars that choose a molecule's lines and their surroundings.
row = [sivf.internal.molecules('molecule', molecule, 1), sivf.internal.reals('pressureAtm', pressureAtm, 1), ...
    sivf.internal.reals('temperatureK', temperatureK, 1), sivf.internal.reals('selfFraction', selfFraction, 1)];
end
