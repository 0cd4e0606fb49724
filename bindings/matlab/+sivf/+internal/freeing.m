function cleanup = freeing(name, pointer)
% Frees a C handle when the result is cleared. Made here, it holds no reference to the handle's owner.
cleanup = onCleanup(@() sivf.internal.invoke(name, pointer));
end
