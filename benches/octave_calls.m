function octave_calls(file)
% Prints the time of some wrapped calls and of the bare MEX calls behind them, in microseconds.
sivf.buildMex(tempdir);
[x, lines, plan] = deal((-2:0.5:2)', sivf.Lines(file), sivf.Plan(950, 0.1, 10));
[planPointer, linesPointer, room] = deal(plan.pointer, lines.pointer, zeros(10, 1));
best = Inf(1, 4);
for round = 1:20
    tic; for k = 1:500, out = sivf.voigt(x, 0.3); end; found(1) = toc;
    tic; for k = 1:500, [~, ~, out] = sivf_mex('voigt_K_array', 9, x, 0.3, x); end; found(2) = toc;
    tic; for k = 1:500, out = plan.crossSection(lines, 2, 1, 296); end; found(3) = toc;
    tic; for k = 1:500, [~, ~, ~, out] = sivf_mex('sivf_cross_section', planPointer, linesPointer, 2, 1, 296, 0, room); end; found(4) = toc;
    best = min(best, found);
end
printf('%g ', best / 500 * 1e6);
end
