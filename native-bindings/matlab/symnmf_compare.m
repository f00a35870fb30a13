function rows = symnmf_compare(A, k, iterations)
%SYMNMF_COMPARE Times SYMNMF beside the paper's methods in plain MATLAB, on your own matrix.
%   SYMNMF_COMPARE(A, K) runs HALS, BPP, LAI-HALS and LvS-HALS, each as MATLAB code and through the library, from one
%   random start and for the same 30 iterations. It prints the seconds and the true residual of each, and then those
%   of our defaults, which choose their own start and when to stop. Each time is the better of two runs.
%
%   ROWS = SYMNMF_COMPARE(A, K, ITERATIONS) returns the figures instead.
%
%   Our times are of the whole call, with its checks of A and its last product for the residual. The baselines' times
%   leave those out, and also the trial by which they find the fastest way to write A * H.
if nargin < 3, iterations = 30; end
A = double(A);
symnmf(A, k, 'max_iterations', 1);
n = size(A, 1);
X = 2 * sqrt(abs(full(sum(sum(A)))) / n^2 / k) * rand(n, k);
start = X;

% The baselines are those of the benchmark suite, which take files.
files = strcat(tempname(), {'-matrix.mat', '-start.mat', '-result.mat'});
cleanup = onCleanup(@() remove(files));
save(files{2}, 'X', '-v6');
X = A;
if exist('OCTAVE_VERSION', 'builtin'), save('-binary', files{1}, 'X'); else, save(files{1}, 'X', '-v7.3'); end

methods = {
    'hals', {'update', 'hals', 'sketch', 'none'}
    'bpp', {'update', 'bpp', 'sketch', 'none'}
    'lai-hals', {'update', 'hals', 'sketch', 'lai', 'refine', false}
    'lvs-hals', {'update', 'hals', 'sketch', 'lvs', 'refine', false, 'samples', max(ceil(0.05 * n), k)}};
found = struct('method', [methods(:, 1); {'default'}], 'baseline_seconds', NaN, 'baseline_residual', NaN, ...
    'seconds', NaN, 'residual', NaN);
for row = 1:size(methods, 1)
    [found(row).baseline_seconds, H] = time_baseline(methods{row, 1}, files, iterations);
    found(row).baseline_residual = residual(A, H);
    options = [methods{row, 2}, {'start', start, 'tolerance', 0, 'max_iterations', iterations}];
    [found(row).seconds, H] = time_ours(A, k, options);
    found(row).residual = residual(A, H);
end
[found(end).seconds, H] = time_ours(A, k, {});
found(end).residual = residual(A, H);

if nargout > 0, rows = found; else, show(found); end
end

function [best, H] = time_baseline(method, files, iterations)
best = inf;
for trial = 1:2
    printed = evalc('run_baseline(method, files{:}, iterations, ''gain'', 0, 1)');
    report = jsondecode(regexp(printed, '\{"seconds.*\}', 'match', 'once'));
    best = min(best, report.seconds);
end
saved = load(files{3});
H = saved.H;
end

function [best, H] = time_ours(A, k, options)
best = inf;
for trial = 1:2
    timer = tic;
    H = symnmf(A, k, options{:});
    best = min(best, toc(timer));
end
end

function value = residual(A, H)
% |A - HH'|^2 = |A|^2 - 2 <AH, H> + |H'H|^2, which needs no n x n product.
whole = norm(A, 'fro')^2;
value = sqrt(max(0, whole - 2 * sum(sum((A * H) .* H)) + norm(H' * H, 'fro')^2) / whole);
end

function show(rows)
fprintf('%-10s %12s %10s %12s %10s %9s\n', 'method', 'baseline s', 'residual', 'symnmf s', 'residual', 'speed-up');
for row = rows(1:end - 1)'
    fprintf('%-10s %12.4f %10.6f %12.4f %10.6f %9.1f\n', row.method, row.baseline_seconds, ...
        row.baseline_residual, row.seconds, row.residual, row.baseline_seconds / row.seconds);
end
fprintf('%-10s %12s %10s %12.4f %10.6f\n', rows(end).method, '', '', rows(end).seconds, rows(end).residual);
end

function remove(files)
for file = files
    if exist(file{1}, 'file'), delete(file{1}); end
end
end
