function symnmf_build(folder, library)
%SYMNMF_BUILD Builds the native library and the MEX file. Run it from the checkout.
%   SYMNMF_BUILD builds in place, and SYMNMF_BUILD(FOLDER) installs in a folder that then needs no checkout. Add
%   either to the path. It needs the .NET SDK and a C compiler, and under Octave mkoctfile.
%
%   SYMNMF_BUILD(FOLDER, LIBRARY) takes libsymnmf from LIBRARY, the folder of an earlier "dotnet publish".
here = fileparts(mfilename('fullpath'));
if nargin < 1 || isempty(folder), folder = here; end
hidden = fullfile(folder, 'private');
if ~exist(hidden, 'dir'), mkdir(hidden); end

if nargin < 2
    project = fullfile(here, '..', 'SymNmf.Exports');
    if system(sprintf('dotnet publish "%s" -c Release -o "%s"', project, hidden)) ~= 0
        error('symnmf:build', 'Publishing the native library failed. It needs the .NET 10 SDK, and clang or gcc.');
    end
else
    if ~exist(fullfile(library, 'symnmf.h'), 'file')
        error('symnmf:build', 'The folder %s does not hold a published library.', library);
    end
    % Writing over a library that is loaded would crash the session, and a stale variant would be preferred.
    stale = dir(fullfile(hidden, 'libsymnmf*'));
    for file = {stale.name}, delete(fullfile(hidden, file{1})); end
    copyfile(fullfile(library, 'libsymnmf*'), hidden);
    copyfile(fullfile(library, 'symnmf.h'), hidden);
end

% The linker takes this as the run path, so the MEX file finds the library beside it wherever the folder goes.
previous = getenv('LD_RUN_PATH');
restore_variable = onCleanup(@() setenv('LD_RUN_PATH', previous));
setenv('LD_RUN_PATH', '$ORIGIN');
sources = fullfile(here, 'src', {'symnmf_mex.c', 'arrays.c', 'request.c'});

% Octave cannot link to a path with a space in it, so the file is built elsewhere.
built = fullfile(tempname(), ['symnmf_mex.' mexext()]);
mkdir(fileparts(built));
if exist('OCTAVE_VERSION', 'builtin'), output = '-o'; else, output = '-output'; end
mex(output, built, sources{:}, ['-I' hidden], ['-L' hidden], '-lsymnmf', '-ldl');
movefile(built, hidden);
rmdir(fileparts(built));

if ~exist(fullfile(folder, 'symnmf_build.m'), 'file')
    for name = {'symnmf', 'symnmf_cluster', 'symnmf_predict', 'symnmf_compare'}
        copyfile(fullfile(here, [name{1} '.m']), folder);
    end
end
copyfile(fullfile(here, '..', '..', 'perf', 'baselines', 'matlab', '*.m'), hidden);
end
