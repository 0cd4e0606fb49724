function pointer = libpointer(type)
assert(any(strcmp(type, {'sivf_planPtr', 'sivf_linesPtr', 'sivf_pathPtr'})));
pointer = uint64(0);
end
