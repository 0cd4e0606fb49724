function pointer = slot(type)
% A null handle for a C function to fill.
if sivf.internal.hasMex()
    pointer = uint64(0);
else
    pointer = libpointer([type 'Ptr']);
end
end
