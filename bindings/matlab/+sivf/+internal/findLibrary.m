function file = findLibrary(libraries, names)
% The first of the names that is in the libraries' folder, or in bin beside it, where Windows keeps DLLs.
for name = names
    for folder = {libraries, fullfile(fileparts(libraries), 'bin')}
        file = fullfile(folder{1}, name{1});
        if exist(file, 'file')
            return
        end
    end
end
error('sivf:setup', 'There is none of %s in %s. Build the library, or set SIVF_LIBRARY_DIR.', ...
    strjoin(names, ', '), libraries);
end
