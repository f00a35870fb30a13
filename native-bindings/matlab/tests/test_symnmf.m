function test_symnmf(golden, tool)
%TEST_SYMNMF Tests the installed functions under Octave. GOLDEN is tests/golden, and TOOL the command-line tool.
rand('twister', 1); randn('state', 1);
truth = ceil((1:240)' / 60);
chances = 0.01 + 0.02 * (ceil(truth / 2) == ceil(truth' / 2)) + 0.37 * (truth == truth');
A = triu(rand(240) < chances, 1);
A = sparse(double(A | A'));
centres = 12 * eye(4, 37);
points = @() centres(truth, :) + randn(240, 37);
counts = sparse(double(rand(240, 100) < 0.01 + 0.4 * (truth == ceil((1:100) / 25))));

iterates_match_the_reference_code(golden);
every_form_gives_the_groups(A, points(), counts, truth);
labels_are_those_of_the_tool(tool, {A, points()});
structure_comes_through(A, counts, truth);
levels_and_stability_come_through(A, counts, truth);
embeddings_and_cells_get_their_recipes(A, truth);
a_saved_model_labels_new_points(points);
bad_input_names_its_cause(A);
the_comparison_runs_the_same_methods(A);
clear functions
assert(size(symnmf(A, 4)), [240 4]);
disp('Octave: all checks passed');
end

function iterates_match_the_reference_code(golden)
for storage = {'dense', 'sparse'}
    read = @(part) read_matrix(fullfile(golden, [storage{1} part '.mtx']));
    options = struct('update', 'hals', 'sketch', 'none', 'tolerance', 0, 'alpha', []);
    X = read('');
    [H, info] = symnmf(X, 5, options, 'Start', read('-start'), 'max_iterations', 10);
    assert(H, read('-hals-10'), 1e-9);
    assert(info.residual, norm(X - H * H', 'fro') / norm(X, 'fro'), 1e-9);
    assert({info.iterations, info.stop_reason, info.history(end, 1:2)}, {10, 'iteration_limit', [1 10]});
end
end

function every_form_gives_the_groups(A, points, counts, truth)
for X = {A, A > 0, full(A), single(full(A)), full(A) > 0, int8(full(A)), points, single(points), counts}
    [labels, info] = symnmf_cluster(X{1}, 4);
    assert_partition(labels, truth);
    [~, columns] = max(info.H, [], 2);
    assert(info.columns(labels)', full(columns));
end
assert_partition(symnmf_cluster(sparse(points), 4, 'as', 'points'), truth);
assert_partition(symnmf_cluster(triu(A), [], 'symmetrize', 'max'), truth);
assert(symnmf_cluster(A, 4, 'start_labels', 5 - truth), 5 - truth);
assert(symnmf_cluster(blkdiag(A, sparse(1, 1)), 4)(end), 0);
assert(class(symnmf(single(full(A)), 4, 'start', rand(240, 4))), 'single');
for rule = {'pbb', 'newton'}
    [~, info] = symnmf(A, 4, 'update', rule{1}, 'normalize', true);
    assert(info.update, rule{1});
    assert_partition(info.labels, truth);
end
end

function labels_are_those_of_the_tool(tool, inputs)
% With too many clusters for the data, only the same computation gives the same labels.
for input = inputs
    X = input{1};
    save('-v6', 'x.mat', 'X');
    assert(system(['"' tool '" cluster x.mat -k 9 --seed 5 --quiet -o labels.csv >tool.log']), 0);
    assert(isequal(symnmf_cluster(X, 9, 'seed', 5), dlmread('labels.csv', ',', 1, 1)(:, 1) + 1));
end
end

function structure_comes_through(A, counts, truth)
[labels, info] = symnmf_cluster(A, 4, 'memberships', true, 'tree', true, 'cut', [2 4], 'modularity', true);
assert(full(sum(info.memberships, 2)), ones(240, 1), 1e-12);
assert(all(info.memberships(sub2ind([240 4], (1:240)', labels)) > 0));
assert_partition(info.cut(:, 1), ceil(truth / 2));
assert_partition(info.cut(:, 2), truth);
assert(sortrows(sort(info.tree(:, 1:2), 2)), sortrows(sort([labels([1 61])'; labels([121 181])'; 5 6], 2)));
excess = A - sum(A, 2) * sum(A, 1) / nnz(A);
assert(info.modularity, full(sum(excess(truth == truth'))) / nnz(A), 1e-12);

halves = symnmf_cluster(A, 2);
[~, info] = symnmf_cluster(A, 2, 'split', halves(1));
assert_partition(info.split, min(truth, 3));

A(1, :) = 0; A(:, 1) = 0;
[labels, info] = symnmf_cluster(A, 4, 'features', counts, 'feature_method', 'joint', 'top_terms', 5);
assert_partition(labels, truth);
assert(size(info.W), [100 4]);
assert(ceil(info.top_terms(labels(1:60:end), :) / 25), repmat((1:4)', 1, 5));
end

function levels_and_stability_come_through(A, counts, truth)
fine = ceil((1:720)' / 60);
coarse = ceil(fine / 4);
nested = triu(rand(720) < 0.001 + 0.04 * (coarse == coarse') + 0.46 * (fine == fine'), 1);
[~, info] = symnmf_cluster(sparse(nested | nested'));
assert_partition(info.level_labels(:, info.levels == 3), coarse);
assert_partition(info.level_labels(:, info.levels == 12), fine);
assert(~isfield(info, 'stability'));

previous = warning('error', 'symnmf:lowStability');
restore_warning = onCleanup(@() warning(previous));
[labels, info] = symnmf_cluster(A, 4, 'stability', true);
assert_partition(labels, truth);
assert({info.stability.is_low, info.stability.overall > 0.8, info.stability.clusters > 0.8}, {false, true, true(4, 1)});
assert({size(info.levels), size(info.level_labels)}, {[1 0], [240 0]});
[~, info] = symnmf_cluster(counts, 4, 'similarity', 'hypergraph', 'stability', true);
assert(info.stability, []);

noise = rand(600, 20);
symnmf_cluster(noise, 6);
assert_error('lowStability', 'stability is low', @() symnmf_cluster(noise, 6, 'stability', true));
warning('off', 'symnmf:lowStability');
[~, info] = symnmf_cluster(noise, 6, 'stability', true);
assert(info.stability.is_low);
end

function embeddings_and_cells_get_their_recipes(A, truth)
directions = randn(5, 384);
draw = @() int8(16 * (directions(5, :) + directions(truth, :) + randn(240, 384)));
[labels, info] = symnmf_cluster(draw(), 4, 'model', 'embedding.symnmf');
assert_partition(labels, truth);
assert(info.similarity, 'embedding');
assert(symnmf_predict('embedding.symnmf', draw()), labels);

% A named method gives a dense H, whose class shows the precision of the work.
precision = @(X, varargin) class(nthargout(2, @symnmf_cluster, X, 4, 'update', 'hals', varargin{:}).H);
assert(precision(draw()), 'single');
assert(precision(draw()(:, 1:240), 'as', 'points'), 'single');
assert(precision(draw(), 'start', 0.1 * (truth == 1:4)), 'double');
assert(precision(int8(full(A))), 'double');

[labels, info] = symnmf_cluster(sparse(randp(3 + 6 * (truth == ceil((1:200) / 50)))), 4);
assert_partition(labels, truth);
assert(info.similarity, 'profile');
end

function a_saved_model_labels_new_points(points)
labels = symnmf_cluster(points(), 4, 'model', 'points.symnmf');
[predicted, shares] = symnmf_predict('points.symnmf', points());
[~, largest] = max(shares, [], 2);
assert([predicted, largest, sum(shares, 2)], [labels, labels, ones(240, 1)], 1e-6);
assert_error('ioError', 'missing', @() symnmf_predict('missing', points()));
end

function bad_input_names_its_cause(A)
assert_error('invalidEntry', 'symmetrize', @() symnmf(triu(A), 4));
assert_error('invalidEntry', 'NaN', @() symnmf([1 NaN; NaN 1], 1));
assert_error('invalidArgument', 'real', @() symnmf(1i * A, 4));
assert_error('invalidArgument', 'real', @() symnmf({A}, 4));
assert_error('invalidArgument', 'two dimensions', @() symnmf(ones(2, 2, 2), 1));
assert_error('invalidArgument', 'whole number', @() symnmf(A, 2.5));
assert_error('invalidArgument', 'empty', @() symnmf([], 1));
assert_error('invalidArgument', 'no value', @() symnmf(A, 4, 'seed'));
assert_error('invalidArgument', 'max_iterations', @() symnmf(A, 4, 'maxiter', 3));
assert_error('invalidArgument', 'one label for each', @() symnmf_cluster(A, 4, 'start_labels', 1:4));
assert_error('outOfMemory', 'needs', @() symnmf(A, 4, 'memory_limit', 1000));
end

function the_comparison_runs_the_same_methods(A)
rows = symnmf_compare(A, 4, 5);
assert([rows(1:2).residual], [rows(1:2).baseline_residual], 1e-9);
assert(~isempty(strfind(evalc('symnmf_compare(full(A), 4, 2)'), 'lvs-hals')));
end

function assert_partition(labels, truth)
assert(all(labels > 0) && isequal(labels == labels', truth == truth'));
end

function assert_error(identifier, words, call)
try
    call();
catch failure
    assert(failure.identifier, ['symnmf:' identifier]);
    assert(~isempty(strfind(failure.message, words)), failure.message);
    return
end
error('There was no error about "%s".', words);
end

function X = read_matrix(file)
text = fileread(file);
numbers = sscanf(regexprep(text, '%[^\n]*', ''), '%f');
if isempty(strfind(text, 'coordinate'))
    X = zeros(numbers(1), numbers(2));
    if isempty(strfind(text, 'symmetric')), X(:) = numbers(3:end); else, X(tril(X == 0)) = numbers(3:end); end
else
    X = sparse(numbers(4:3:end), numbers(5:3:end), numbers(6:3:end), numbers(1), numbers(2));
end
if ~isempty(strfind(text, 'symmetric')), X = X + tril(X, -1)'; end
end
