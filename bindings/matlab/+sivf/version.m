function value = version()
%VERSION The version of libsivf, as text.
[value] = sivf.internal.invoke('sivf_version');
end
