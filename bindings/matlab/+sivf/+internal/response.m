function shape = response(name)
% C's number for the shape of an instrument's response.
shape = sivf.internal.choice('shape', name, {'gaussian', 'triangle', 'box', 'sinc', 'hamming', ...
    'norton-beer-weak', 'norton-beer-medium', 'norton-beer-strong'});
end
