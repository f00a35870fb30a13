using SymNmf.Cli.Models;
using SymNmf.Cli.Parsing;
using SymNmf.Cli.Printing;
using SymNmf.Cli.Running;

namespace SymNmf.Cli.Commands;

/// <summary>predict: labels new items with the clusters of a saved model.</summary>
internal static class PredictCommand
{
    public static int Run<T>(Settings settings, Terminal terminal, CancellationToken token)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var clock = new StageClock();
        using Destination? output = Destination.ForLabels(settings.OutputPath, terminal);
        using ProgressBar? bar = ProgressBar.Start(settings, terminal);
        ClusterModel model = Load(settings.ModelPath!, settings.Solver.MemoryLimit);
        settings = settings with { Read = InputMemory.Complete(model, settings) };
        using ReadResult<T> input = Inputs.Read<T>(settings, terminal, token);
        KnownLabels? truth = Inputs.ReadTruth(settings, input, token);
        (IReadOnlyList<string>? terms, IReadOnlyList<string> termNotes) = Inputs.ReadTerms(settings, input, token);
        double readSeconds = clock.Lap();

        bar?.Show("predicting");
        var prediction = new Prediction<T>(model, input, terms, settings.Read.Transpose);
        prediction.Run(settings, token);
        double predictSeconds = clock.Lap();
        bar?.Stop();
        List<string> written = [];
        output?.Write(written, stream => LabelFile.Write<double>(
            stream, output.Format, output.Safe(input.RowName), prediction.Labels, prediction.Strengths));

        InputFacts facts = InputFacts.Of(input) with
        {
            Notes = [.. input.Notes, .. termNotes, .. prediction.Notes, .. truth?.Notes ?? []],
        };
        ClusterFacts clusters = Describe(prediction.Labels, model.ClusterCount, truth);
        var seconds = new Timings(readSeconds, 0, predictSeconds, clock.Total);
        List<Warning> warnings = [.. facts.Warnings(), .. prediction.Warnings];
        Print(model, facts, clusters, seconds, written, warnings, settings, terminal);
        return ExitCode.Done;
    }

    private static ClusterModel Load(string path, long? memoryLimit)
    {
        try
        {
            return ClusterModel.Load(path, memoryLimit);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new ToolException($"{path}: there is no such file. Make a model with symnmf cluster --model FILE.");
        }
        catch (InvalidDataException error)
        {
            throw new ToolException(
                $"{path}: {error.Message} MODEL, which comes before INPUT, is a file of cluster --model.");
        }
    }

    private static ClusterFacts Describe(int[] labels, int clusters, KnownLabels? truth)
    {
        int[] sizes = new int[clusters + 1];
        foreach (int label in labels)
            sizes[label + 1]++;
        var facts = new ClusterFacts(sizes[1..], [], sizes[0]);
        return truth is null ? facts : Measures.Score(facts, labels, truth.Classes.Span);
    }

    private static void Print(
        ClusterModel model, InputFacts input, ClusterFacts clusters, Timings seconds, List<string> written,
        List<Warning> warnings, Settings settings, Terminal terminal)
    {
        if (clusters.Uncovered > 0)
        {
            string items = Words.Count(clusters.Uncovered, "item is", "items are");
            warnings.Add(new("uncovered", $"{items} unlike anything in the model's clusters, and labelled -1."));
        }

        var summary = Summary.Of(input, settings);
        string fitted = $"{Words.Count(model.ClusterCount, "cluster")} of {Words.Count(model.Labels.Count, "item")}";
        summary.Add("model", $"{settings.ModelPath}: {Words.Of(model.Kind)}, {fitted}");
        summary.AddClusters(clusters);
        summary.AddTimes(seconds);
        summary.Print(settings, terminal, written, warnings);
        if (!settings.PrintsJson)
            return;
        Json.Print(terminal, json =>
        {
            json.WriteInput(input);
            json.WriteString("modelKind", Words.Of(model.Kind));
            json.WriteNumber("vertices", input.Rows);
            json.WriteNumber("rank", model.ClusterCount);
            json.WriteArray("clusterSizes", clusters.Sizes, static (writer, size) => writer.WriteNumberValue(size));
            json.WriteNumber("uncovered", clusters.Uncovered);
            json.WriteReal("ari", clusters.Ari);
            json.WriteReal("nmi", clusters.Nmi);
            json.WriteSeconds(seconds);
            json.WriteStrings("written", written);
            json.WriteRemarks(input, warnings);
        });
    }
}
