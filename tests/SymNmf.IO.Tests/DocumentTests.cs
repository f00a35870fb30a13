using System.IO.Compression;
using Parquet.Serialization;

namespace SymNmf.IO.Tests;

public sealed class DocumentTests : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("symnmf-");

    public void Dispose() => folder.Delete(recursive: true);

    [Theory]
    [InlineData("topic,text\na,\"Red, red fox\"\nb,Blue sky\n")]
    [InlineData("\uFEFFtopic;TEXT\r\na;Red, red, fox\r\n;\r\nb;Blue, sky")]
    [InlineData("News of 2024\n\ntopic,text\na,Red, red fox\ntopic,text\nb,Blue sky\n")]
    [InlineData("sep=|\ntext|topic\n#Red red fox|a\n% Blue sky|b\n")]
    [InlineData("topic,text,\na,\"Red\n\n# \"\"red\"\"\nfox\",\nb,Blue sky,\n")]
    [InlineData("topic\ttext\na\t\"Red red fox\nb\tBlue sky\"\n")]
    public void A_column_is_read_however_the_table_is_written(string content)
    {
        ReadResult<double> read = Read(content, "news.csv", new() { TextColumn = "text", TruthColumn = "topic" });
        Assert.Equal(["red*2 fox*1", "blue*1 sky*1"], Documents(read));
        Assert.Equal(["a", "b"], read.Truth!.ClassNames);
        Assert.Equal((InputKind.Counts, true), (read.Kind, read.IsText));
    }

    [Fact]
    public void Columns_are_found_by_number_or_by_their_length_and_ids_name_the_rows()
    {
        const string Rows = "7,Red fox runs far\n9,Blue sky stays clear\n";
        Assert.Equal(2, Read(Rows, "news.csv", new() { TextColumn = "2" }).Matrix.Rows);
        Assert.Equal(["7", "9"], Read("doc_id,body\n" + Rows, "news.csv", new() { Kind = InputKind.Text }).RowNames);
        Assert.Equal(["red*1 fox*1", "", "sky*1"],
            Documents(Read("text\nRed, fox\n\"\"\nsky\n", "news.csv", new() { TextColumn = "text" })));
        string longText = $"id,text\n1,\"{string.Concat(Enumerable.Repeat("word\n", 500))}\"\n";
        Assert.Equal(["word*500"], Documents(Read(longText, "news.csv", new() { TextColumn = "text" })));
    }

    [Theory, InlineData("news.txt"), InlineData("news.csv")]
    public void Every_line_is_a_document_even_if_it_is_blank_or_looks_like_a_comment(string name) => Assert.Equal(
        ["red*1 fox*1 runs*1 far*1", "", "fox*1", "sky*1"],
        Documents(Read("Red fox runs far, \"\n\n# fox\rsky\n\n\n", name, new() { Kind = InputKind.Text })));

    [Theory]
    [InlineData("topic,body\na,fox\n", "no column 'text' for --column")]
    [InlineData("text,topic\nfox,a\nred, fox,a\n", "line 3: the row has 3 fields")]
    [InlineData("topic,text\na,red\nfox\n", "line 3: the row has 1 field")]
    [InlineData("topic,text\na,\"red\nb,fox\n", "line 2: a quotation mark")]
    [InlineData("topic,text\n", "no document")]
    [InlineData("", "no document")]
    public void A_bad_table_is_refused_with_its_cause(string content, string cause) => Assert.Contains(
        cause, Assert.Throws<MatrixFileException>(() => Read(content, "news.csv", new() { TextColumn = "text" }))
            .Message);

    [Fact]
    public void Sentences_that_are_read_as_ids_get_a_warning()
    {
        string content = string.Concat(
            Enumerable.Range(0, 9).Select(row => $"t{row % 2},one two three four five six seven eight n{row}\n"));
        Assert.Contains(Read("source,target\n" + content, "news.csv", new()).Warnings, warning =>
            warning.Message.Contains("--column"));
    }

    [Fact]
    public void A_folder_gives_a_document_for_each_text_file()
    {
        string animals = folder.CreateSubdirectory("animals").FullName,
            weather = folder.CreateSubdirectory("weather").FullName;
        File.WriteAllText(Path.Join(animals, "b.txt"), "Red\nfox", Encoding.Unicode);
        File.WriteAllBytes(Path.Join(animals, "a.txt"), Encoding.Latin1.GetBytes("café"));
        File.WriteAllText(Path.Join(animals, "empty.txt"), "");
        using (var packed = new GZipStream(File.Create(Path.Join(weather, "c.txt.gz")), CompressionLevel.Fastest))
            packed.Write("sky sky"u8);
        File.WriteAllBytes(Path.Join(weather, "picture.txt"), [0x89, 1, 0, 0, 0, 7]);
        File.WriteAllText(Path.Join(folder.FullName, "labels.csv"), "vertex,cluster");

        ReadResult<double> read = MatrixFile.Read(folder.FullName, new() { TruthColumn = "folder" });
        Assert.Equal(["animals/a.txt", "animals/b.txt", "animals/empty.txt", "weather/c.txt.gz"], read.RowNames);
        Assert.Equal(["café*1", "red*1 fox*1", "", "sky*2"], Documents(read));
        Assert.Equal([0, 0, 0, 1], read.Truth!.Classes.ToArray());
        Assert.Contains(read.Notes, note => note.StartsWith("2 files were skipped", StringComparison.Ordinal));
    }

    [Fact]
    public void A_folder_of_matrices_is_not_taken_for_text()
    {
        File.WriteAllText(Path.Join(folder.FullName, "matrix.mtx"), "1 1 1\n1 1 1\n");
        Assert.Contains(
            "this is a folder", Assert.Throws<MatrixFileException>(() => MatrixFile.Read(folder.FullName)).Message);
    }

    [Fact]
    public async Task Parquet_has_columns_of_text_too()
    {
        string path = Path.Join(folder.FullName, "news.parquet");
        await ParquetSerializer.SerializeAsync(
            new Article[] { new() { Id = 7, Text = "Red fox" }, new() { Id = 9 } }, path);
        ReadResult<double> read = MatrixFile.Read(path, new() { TextColumn = "text" });
        Assert.Equal(["red*1 fox*1", ""], Documents(read));
        Assert.Equal(["7", "9"], read.RowNames);
    }

    private static ReadResult<double> Read(string content, string name, ReadOptions options) =>
        MatrixFile.Read<double>(new MemoryStream(Encoding.UTF8.GetBytes(content)), name, options);

    private static IEnumerable<string> Documents(ReadResult<double> read) =>
        Enumerable.Range(0, read.Matrix.Rows).Select(row =>
        string.Join(' ', ((CsrMatrix<double>)read.Matrix).RowColumns(row).ToArray()
            .Select(column => $"{read.ColumnNames![column]}*{read.Matrix[row, column]}")));

    private sealed class Article
    {
        public int Id { get; set; }

        public string? Text { get; set; }
    }
}
