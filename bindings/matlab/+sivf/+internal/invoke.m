function varargout = invoke(name, varargin)
% Calls a C function as calllib does: its result, then one output for each pointer argument.
persistent isMex
if isempty(isMex) || ~isMex
    isMex = sivf.internal.hasMex();
end
if isMex
    [varargout{1:nargout}] = sivf_mex(name, varargin{:});
else
    [varargout{1:nargout}] = calllib('libsivf', name, varargin{:});
end
end
