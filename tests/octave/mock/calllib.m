function varargout = calllib(library, name, varargin)
% These four files stand in for MATLAB's, over a renamed gateway, so that the package's other route runs.
assert(libisloaded(library));
[varargout{1:nargout}] = mock_mex(name, varargin{:});
end
