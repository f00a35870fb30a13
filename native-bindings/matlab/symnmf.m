function [H, info] = symnmf(A, k, varargin)
%SYMNMF Symmetric nonnegative matrix factorization: A is about H * H', with H >= 0.
%   H = SYMNMF(A, K) factors a symmetric matrix, dense or sparse. H is n x K. If A is single, so is the work.
%   With K = [] the rank is chosen.
%
%   [H, INFO] = SYMNMF(A, K, NAME, VALUE, ...) takes options, as pairs or in a struct. Among them are
%     'update'          'hals', 'bpp', 'mu', 'pgncg', 'pbb' or 'newton'
%     'sketch'          'none', 'lai', 'compressed' or 'lvs'
%     'start'           an n x K factor to go on from
%     'normalize'       true to factor D^-1/2 * A * D^-1/2
%     'symmetrize'      'max', 'mean' or 'sum', if A is not symmetric
%     'tolerance', 'max_iterations', 'restarts', 'time_limit', 'seed', 'threads'
%   Any other name gives an error that lists them all. A value of [] is the default.
%
%   INFO has the labels (from 1, or 0 where no cluster covers a row), the residual norm(A - H * H', 'fro') /
%   norm(A, 'fro'), iterations, seconds, stop_reason, and a history with the columns run, iteration, residual, seconds.
%
%   See also SYMNMF_CLUSTER, SYMNMF_COMPARE, SYMNMF_BUILD.
if nargin < 2, k = []; end
if nargout < 2
    H = symnmf_mex('factorize', A, k, varargin{:});
else
    [H, info] = symnmf_mex('factorize', A, k, varargin{:});
end
end
