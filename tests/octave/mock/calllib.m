function varargout = calllib(library, name, varargin)
% This folder stands in for MATLAB's C interface, by MathWorks' pages on calllib, libpointer and passing arguments.
% Types come from the header. A renamed gateway makes the call itself. Where the pages are unclear, the less
% convenient reading holds:
% - The outputs are the result, then one for each pointer argument, const or not.
% - A libpointer is changed in place. The output for it is a struct with no fields, as for any opaque type.
% - An opaque pointer must be a libpointer of its type, or [] for NULL.
% - An array comes back as a row, and an int64 result as an int64.
global MOCK_HEADER
assert(libisloaded(library), 'Library was not found');
declared = regexp(MOCK_HEADER, ['(\w+) \*?' name '\(([^)]*)\);'], 'tokens', 'once');
parameters = regexp(declared{2}, '(\w+) (\**)\w+(?:,|$)', 'match');
assert(numel(parameters) == numel(varargin), 'No method with matching signature');
classes = struct('double', 'double', 'float', 'single', 'int32_t', 'int32', 'int64_t', 'int64', 'char', 'char');
given = varargin;
stars = cellfun(@(text) sum(text == '*'), parameters);
types = strtok(parameters);
for k = 1:numel(given)
    if isfield(classes, types{k})
        assert(isnumeric(given{k}) || ischar(given{k}), 'Parameter must be numeric');
        assert(stars(k) > 0 || isscalar(given{k}), 'Parameter must be scalar');
        given{k} = feval(classes.(types{k}), given{k});
        if stars(k) == 0
            given{k} = double(given{k});
        end
    elseif ~(isnumeric(given{k}) && isempty(given{k}))
        assert(isa(given{k}, 'lib.pointer') && strcmp(given{k}.DataType, [types{k} 'Ptr']), 'Pointer type does not match');
        given{k} = given{k}.address;
    end
end
hasResult = ~strcmp(declared{1}, 'void');
pointers = find(stars > 0);
outputs = cell(1, hasResult + numel(pointers));
assert(nargout <= numel(outputs), 'Too many output arguments');
[outputs{:}] = mock_mex(name, given{:});
if strcmp(declared{1}, 'int64_t')
    outputs{1} = int64(outputs{1});
end
for place = 1:numel(pointers)
    k = pointers(place);
    if stars(k) == 2
        varargin{k}.address = outputs{hasResult + place};
    end
    if isfield(classes, types{k})
        outputs{hasResult + place} = reshape(outputs{hasResult + place}, 1, []);
    else
        outputs{hasResult + place} = struct();
    end
end
varargout = outputs(1:nargout);
end
