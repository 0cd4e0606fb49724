function values = expand(kernel, x, varargin)
% Applies kernel(column of x, scalar parameters...) with MATLAB's habits: sizes expand implicitly,
% NaN passes through, and a single argument makes the result single. The kernel gets x as single
% if that loses nothing.
inputs = [{x}, varargin];
isSingle = any(cellfun('isclass', inputs, 'single'));
frame = 0;
for k = 1:numel(inputs)
    inputs{k} = reshape(sivf.internal.reals(sprintf('argument %d', k), inputs{k}), size(inputs{k}));
    frame = frame + zeros(size(inputs{k}));
end
isNarrow = isa(x, 'single');
x = inputs{1} + frame;
if isNarrow
    x = single(x);
end
values = NaN(size(frame));
if all(cellfun('prodofsize', varargin) == 1)
    rows = [inputs{2:end}];
    groups = {find(~isnan(x))};
else
    table = cell2mat(cellfun(@(input) reshape(input + frame, [], 1), inputs(2:end), 'UniformOutput', false));
    known = find(~isnan(x(:)));
    [rows, ~, which] = unique(table(known, :), 'rows');
    [which, order] = sort(which(:));
    groups = mat2cell(reshape(known(order), [], 1), diff([0; find(diff([which; 0]))]), 1);
end
for k = 1:size(rows, 1)
    if ~any(isnan(rows(k, :)))
        parameters = num2cell(rows(k, :));
        values(groups{k}) = double(kernel(reshape(x(groups{k}), [], 1), parameters{:}));
    end
end
if isSingle
    values = single(values);
end
end
