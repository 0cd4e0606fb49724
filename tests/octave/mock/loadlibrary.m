function loadlibrary(library, header, option, alias)
assert(exist([library '.so'], 'file') && exist(header, 'file') && strcmp(option, 'alias'));
setenv('MOCK_LOADED_LIBRARY', alias);
end
