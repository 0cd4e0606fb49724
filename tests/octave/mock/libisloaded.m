function loaded = libisloaded(alias)
loaded = strcmp(getenv('MOCK_LOADED_LIBRARY'), alias);
end
