function made = libpointer(type)
% A null pointer. Its type must be one that a loaded header declares.
global MOCK_HEADER
assert(~isempty(regexp(MOCK_HEADER, ['typedef struct ' regexprep(type, 'Ptr$', '') ' '], 'once')), 'Type was not found');
made = lib.pointer();
made.DataType = type;
end
