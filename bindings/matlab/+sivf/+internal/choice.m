function index = choice(name, text, options)
% The place of text among options, counted from 0 as in C.
index = find(strcmpi(text, options), 1) - 1;
if isempty(index)
    error('sivf:argument', '%s must be one of: %s', name, strjoin(options, ', '));
end
end
