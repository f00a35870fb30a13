using Parquet;
using Parquet.Schema;

namespace SymNmf.IO.Tests;

public class ParquetTests
{
    [Fact]
    public async Task Columns_get_their_roles_in_every_row_group()
    {
        DataField[] fields = [new DataField<string>("name"), new DataField<double?>("a"), new DataField<int>("b"),
            new DataField<long>("label")];
        byte[] bytes = await Write(fields, groups: 2, async (group, first) =>
        {
            await group.WriteAsync(fields[0], new[] { $"p{first}", $"q{first}" });
            await group.WriteAsync<double>(fields[1], new double?[] { first == 1 ? null : 0.5, 1.5 }.AsMemory());
            await group.WriteAsync<int>(fields[2], new[] { 7 + first, 3 }.AsMemory());
            await group.WriteAsync<long>(fields[3], new long[] { 4, first }.AsMemory());
        });
        Refused(() => Read(bytes), "row 2 of column 'a' is missing");
        ReadResult<double> result = Read(bytes, new() { Missing = MissingValues.Drop, TruthColumn = "label" });
        Assert.Equal((FileFormat.Parquet, "0.5 7; 1.5 3; 1.5 3"), (result.Format, Show(result.Matrix)));
        Assert.Equal(["p0", "q0", "q1"], result.RowNames!);
        Assert.Equal(["4", "0", "1"], result.Truth!.ClassNames);
    }

    [Fact]
    public async Task A_list_column_is_the_matrix()
    {
        ReadResult<double> result = Read(await Embeddings([0, 1, 1, 0, 1, 1]));
        Assert.Equal(("1 2 3; 4 5 6.5; 1 2 3; 4 5 6.5", InputKind.Points), (Show(result.Matrix), result.Kind));
        Assert.Equal(["10", "20", "11", "21"], result.RowNames!);
        byte[] ragged = await Embeddings([0, 1, 0, 1, 1, 1]);
        Refused(() => Read(ragged), "'embedding' differ in length");
    }

    [Fact]
    public async Task Edges_keep_ids_that_no_double_holds()
    {
        DataField[] fields = [new DataField<long>("src"), new DataField<long>("dst"), new DataField<float>("weight")];
        ReadResult<double> result = Read(await Write(fields, groups: 1, async (group, _) =>
        {
            await group.WriteAsync<long>(fields[0], new[] { long.MaxValue, -1 }.AsMemory());
            await group.WriteAsync<long>(fields[1], new[] { long.MaxValue - 1, long.MaxValue }.AsMemory());
            await group.WriteAsync<float>(fields[2], new[] { 2f, 0.5f }.AsMemory());
        }));
        Assert.Equal(["9223372036854775806", "9223372036854775807", "-1"], result.RowNames!);
        Assert.Equal("0 2 0; 2 0 0.5; 0 0.5 0", Show(result.Matrix));
    }

    [Fact]
    public async Task A_file_that_is_cut_off_or_too_large_is_refused()
    {
        byte[] bytes = await Embeddings([0, 1, 1, 0, 1, 1]);
        for (int length = 8; length < bytes.Length; length += 13)
            Refused(() => Read(bytes[..length]), "cut off");
        Refused(() => Read(bytes, new() { MaxBytes = 100 }), "100 bytes");
    }

    private static Task<byte[]> Embeddings(int[] repetitions)
    {
        Field[] fields = [new DataField<int>("id"), new DataField<int>("pages"), new ListField(
            "embedding", new DataField<float?>("element"))];
        return Write(fields, groups: 2, async (group, first) =>
        {
            await group.WriteAsync<int>((DataField)fields[0], new[] { 10 + first, 20 + first }.AsMemory());
            await group.WriteAsync<int>((DataField)fields[1], new[] { 300, 900 }.AsMemory());
            await group.WriteAsync<float>((DataField)((ListField)fields[2]).Item,
                new float?[] { 1, 2, 3, 4, 5, 6.5f }.AsMemory(), repetitions.AsMemory());
        });
    }

    private static async Task<byte[]> Write(Field[] fields, int groups, Func<ParquetRowGroupWriter, int, Task> fill)
    {
        var stream = new MemoryStream();
        await using (ParquetWriter writer = await ParquetWriter.CreateAsync(new(fields), stream))
        {
            for (int index = 0; index < groups; index++)
            {
                using ParquetRowGroupWriter group = writer.CreateRowGroup();
                await fill(group, index);
            }
        }

        return stream.ToArray();
    }
}
