function [libraries, headers, package] = locate()
% The folders of the libraries, of sivf.h and of +sivf, in an installation or a checkout.
package = fileparts(fileparts(fileparts(mfilename('fullpath'))));
checkout = fileparts(fileparts(package));
if exist(fullfile(checkout, 'Cargo.toml'), 'file')
    libraries = fullfile(checkout, 'target', 'release');
    headers = fullfile(checkout, 'include');
else
    libraries = fullfile(fileparts(checkout), 'lib');
    headers = fullfile(fileparts(checkout), 'include');
end
if ~isempty(getenv('SIVF_LIBRARY_DIR'))
    libraries = getenv('SIVF_LIBRARY_DIR');
end
if ~exist(libraries, 'dir')
    error('sivf:setup', 'There is no %s. Build the library, or set SIVF_LIBRARY_DIR.', libraries);
end
end
