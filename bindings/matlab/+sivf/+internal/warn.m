function value = warn()
% Raises the library's last warning, if there is one, and returns its text.
[value] = sivf.internal.invoke('sivf_last_warning');
if ~isempty(value)
    warning('sivf:assumed', '%s', value);
end
end
