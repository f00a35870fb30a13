using SymNmf.Cli.Parsing;
using SymNmf.Cli.Printing;

namespace SymNmf.Cli.Models;

/// <summary>Matches the columns of a file to those of a model, and labels its rows.</summary>
internal sealed class Prediction<T> where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly ReadResult<T> input;

    // Null if columns are matched by their order.
    private readonly IReadOnlyList<string>? names;
    private ClusterModel model;

    public Prediction(ClusterModel model, ReadResult<T> input, IReadOnlyList<string>? terms, bool isTransposed)
    {
        (this.model, this.input) = (model, input);
        Strengths = new double[input.Matrix.Rows];
        if (InputMemory.WasTransposed(model) && !isTransposed)
            DoubtOrientation(terms);
        names = Match(
            input.Kind == InputKind.Edges ? input.RowNames ?? Numbers(input.Matrix.Columns, input.IndexBase) : terms);
    }

    public int[] Labels { get; private set; } = [];

    /// <summary>Each row's membership in its cluster.</summary>
    public double[] Strengths { get; }

    public List<string> Notes { get; } = [];

    public List<Warning> Warnings { get; } = [];

    public void Run(Settings settings, CancellationToken token)
    {
        try
        {
            Labels = model.PredictStrengths(Rows(), names, Strengths, settings.Solver, token);
        }
        catch (MatrixEntryException error)
        {
            throw Failures.Restate(
                error, settings.InputName, input.RowName,
                column => names?[column] ?? Words.Number(column + input.IndexBase, "0"),
                "and a count or a weight cannot be negative.");
        }

        if (input.Kind == InputKind.Edges)
            KeepKnownVertices();
        else if (InputMemory.IsOfDistances(model) && input.ColumnNames is null)
            DoubtOrder();
    }

    private static string[] Numbers(int count, int first) =>
        [.. Enumerable.Range(first, count).Select(number => number.ToString(CultureInfo.InvariantCulture))];

    /// <summary>The fit had its items in columns. New ones may come either way, so only the table can tell.</summary>
    private void DoubtOrientation(IReadOnlyList<string>? terms)
    {
        const string Advice = "The model was fitted with --transpose";
        if (input.IsText || AreKnown(terms))
            return;
        bool rowsFit = input.Matrix.Rows == model.Columns;
        if (AreKnown(input.RowNames) || (rowsFit && input.Matrix.Columns != model.Columns))
            throw new ToolException($"{Advice}, and this table too has its items in columns. Add --transpose.");
        if (rowsFit)
            Warnings.Add(new("layout", $"{Advice}. Add it here too, unless this table has its items in rows."));
    }

    /// <summary>Distances become a graph of all the items, in which only their order tells the known ones.</summary>
    private void DoubtOrder()
    {
        int known = model.Labels.Count, kept = Labels.Zip(model.Labels).Count(pair => pair.First == pair.Second);
        if (Labels.Length == known && kept < known)
        {
            Warnings.Add(new("layout", "These distances are as many as the fitted ones, so they were taken for those. "
                + "For new items, give the distances among all: the fitted ones first, and then the new."));
        }
    }

    private bool AreKnown(IReadOnlyList<string>? given) =>
        model.ColumnNames is not null && given?.Any(name => model.IndexOf(name) >= 0) == true;

    private IReadOnlyList<string>? Match(IReadOnlyList<string>? given)
    {
        bool isEdges = input.Kind == InputKind.Edges;
        if ((isEdges && model.Kind != ModelKind.Graph) || (input.IsText && model.Kind != ModelKind.Documents))
        {
            throw new ToolException(
                $"The input holds {(isEdges ? "edges" : "text")}, and the model is of {Words.Of(model.Kind)}.");
        }

        if (input.IsText && model.ColumnNames is null)
        {
            throw new ToolException(
                "The model was fitted on counts without --terms, so it knows no words. Give it counts.");
        }

        if (isEdges && model.ColumnNames is null)
            model = model.WithColumnNames(Numbers(model.Columns, InputMemory.IndexBase(model)));
        if (isEdges || input.IsText || AreKnown(given))
            return given;
        if (given is not null && model.ColumnNames is not null)
            Notes.Add("No column has a name that the model knows, so columns were matched by their order.");

        // SVMlight does not state its width, and a graph that has grown has its new vertices last.
        StoredMatrix<T> matrix = input.Matrix;
        bool isOpenEnded = input.Format == FileFormat.SvmLight && matrix is CsrMatrix<T>;
        if (matrix.Columns == model.Columns || (isOpenEnded && matrix.Columns < model.Columns))
            return null;
        bool hasGrown = model.Kind == ModelKind.Graph && matrix.Rows == matrix.Columns && matrix.Rows > model.Columns;
        if (!hasGrown && !(isOpenEnded && model.Kind == ModelKind.Documents))
        {
            string advice = model.Kind == ModelKind.Graph
                ? "Give a row of weights to the known vertices for each new one, or an edge list with --as edges."
                : "Give the columns that it was fitted on; symnmf info shows how they are read.";
            throw new ToolException(
                $"The input has {Words.Count(matrix.Columns, "column")}, and the model has {model.Columns}. {advice}");
        }

        Notes.Add($"The first {model.Columns} columns were taken for the model's, and the rest left out.");
        model = model.WithColumnNames(Numbers(model.Columns, 0));
        return Numbers(matrix.Columns, 0);
    }

    /// <summary>A sparse file that does not state its width may lack the model's last columns.</summary>
    private StoredMatrix<T> Rows()
    {
        int columns = names?.Count ?? model.Columns;
        return input.Matrix is CsrMatrix<T> sparse && sparse.Columns != columns
            ? new CsrMatrix<T>(sparse.Rows, columns, sparse.RowStarts, sparse.ColumnIndices, sparse.Values)
            : input.Matrix;
    }

    private void Keep(int row, int label, ReadOnlySpan<double> memberships) =>
        (Labels[row], Strengths[row]) = (label, label < 0 ? 0 : memberships[label]);

    private void KeepKnownVertices()
    {
        double[] memberships = new double[model.ClusterCount];
        int known = 0;
        for (int row = 0; row < Labels.Length; row++)
        {
            if (model.IndexOf(names![row]) is not (>= 0 and int vertex))
                continue;
            Keep(row, model.PredictKnownVertex(vertex, memberships), memberships);
            known++;
        }

        string vertices = Words.Count(Labels.Length, "vertex", "vertices");
        Notes.Add($"The model knows {known} of the {vertices}. Those keep their clusters.");
    }
}
