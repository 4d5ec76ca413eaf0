using System.IO.Compression;
using System.Text;
using Coterie.Algorithms.Collections;
using Coterie.Formats;
using Coterie.Formats.Containers;
using Coterie.Formats.VertexTables;

namespace Coterie.Tests.Formats;

public sealed class ContainerTests : IDisposable
{
    private static readonly string Sample = Files.Sample("les-miserables.csv");
    private static readonly PlainGraph Graph = PlainGraph.Load(Sample);

    private readonly TempFolder _folder = new();

    [Theory]
    [InlineData("gzip")]
    [InlineData("bzip2")]
    [InlineData("zstd")]
    public async Task Compression_is_read_in_several_parts_and_refused_when_cut_short_or_too_large(string tool)
    {
        await Shell.FinishAsync(
            Shell.Start("sh", ["-c", $"(head -100 '{Sample}' | {tool}; tail -n +101 '{Sample}' | {tool}) > '{_folder["packed"]}'"]));
        byte[] packed = File.ReadAllBytes(_folder["packed"]);
        Assert.Equal(Graph.Summary, PlainGraph.Read(packed).Summary);
        Assert.All(
            [9, 30, 300],
            (int cut) => Assert.Contains("cut short", Assert.Throws<InputException>(() => PlainGraph.Read(packed[..^cut])).Message));
        Assert.True(Assert.Throws<InputException>(() => PlainGraph.Read(packed, limits: new(UnpackedBytes: 3000))).OverLimit);
    }

    [Fact]
    public void A_zip_gives_its_one_graph_and_is_checked()
    {
        byte[] gml = Graph.Write("gml");
        byte[] archive = Zip(("x/lesmis.gml", gml), ("x/lesmis.txt", "About it"u8.ToArray()), ("__MACOSX/._lesmis.gml", [1]));
        Assert.Equal(Graph.Summary, PlainGraph.Read(archive).Summary);
        Assert.Equal(Graph.Summary, PlainGraph.Read(Files.Gzip(Zip(("g.parquet", Graph.Write("parquet"))))).Summary);
        Assert.Contains("several files", Assert.Throws<InputException>(() => PlainGraph.Read(Zip(("a.gml", gml), ("b.gml", gml)))).Message);
        archive[archive.AsSpan().IndexOf("Valjean"u8)]++;
        Assert.Contains("damaged", Assert.Throws<InputException>(() => PlainGraph.Read(archive)).Message);
    }

    [Fact]
    public async Task A_workbook_gives_the_sheet_with_the_edges()
    {
        const string Script = """
            import openpyxl, sys
            book = openpyxl.Workbook()
            book.active.append(["About", "this book"])
            sheet = book.create_sheet("Edges")
            for row in [["Payments of May"], [], ["To", "From", "Weight"], ["007", 12345678901234, 1.5], ['say "hi"', "007", 2]]:
                sheet.append(row)
            book.save(sys.argv[1])
            """;
        await Shell.FinishAsync(Shell.Start("/usr/bin/python3", ["-c", Script, _folder["g.xlsx"]]));
        Assert.Equal("007-12345678901234:1.5 007-say \"hi\":2", PlainGraph.Load(_folder["g.xlsx"]).Summary);
    }

    [Fact]
    public async Task Parquet_has_a_header_whatever_its_columns_are_called_and_nested_columns_are_left_out()
    {
        MemoryStream file = new();
        await Parquet.Serialization.ParquetSerializer.SerializeAsync<Friendship>(
            [new("Ada", [1, 2], "Bob", 2), new("Bob", [], "Cy", null)], file);
        Assert.Equal("Ada-Bob:2 Bob-Cy:1", PlainGraph.Read(file.ToArray()).Summary);
        file = new();
        await Parquet.Serialization.ParquetSerializer.SerializeAsync([new { Who = "Ada", Knows = "Bob" }], file);
        Assert.Equal("Ada-Bob", PlainGraph.Read(file.ToArray()).Summary);
    }

    [Fact]
    public void Other_tables_are_unpacked_as_graphs_are()
    {
        using UnpackedFile file = new(new MemoryStream(Zip(("seeds.txt", Encoding.Unicode.GetBytes("a\tb\r\nc")))), null, new());
        Assert.Equal([["a", "b"], ["c"]], SeedFile.Read(file));
    }

    [Fact]
    public void Damaged_binary_files_give_a_graph_or_a_clear_error()
    {
        byte[][] samples =
            [PlainGraph.Of("a b 2, b c 3").Write("parquet"), Zip(("g.txt", "1 2\n2 3"u8.ToArray())), Files.Gzip("1 2\n2 3"u8.ToArray())];
        for (int trial = 0; trial < 600; trial++)
        {
            Random random = new(trial);
            byte[] bytes = [.. samples[trial % samples.Length]];
            bytes[random.Next(4, bytes.Length)] ^= (byte)(1 << random.Next(7));
            Exception? error = Record.Exception(() => PlainGraph.Read(trial % 4 == 0 ? bytes[..random.Next(bytes.Length)] : bytes));
            Assert.True(error is null or InputException, $"{trial}: {error}");
        }
    }

    [Theory]
    [InlineData("<graphml><graph><node id=\"", "x", "--max-line")]
    [InlineData("<graphml>", "<a>", "--max-nesting")]
    [InlineData("{\"nodes\":[\"", "x", "--max-line")]
    [InlineData("{\"a\":", "[", "--max-nesting")]
    [InlineData("{\"nodes\":", "[", "--max-nesting")]
    [InlineData("{\"nodes\":[{\"id\":", "{\"a\":", "--max-nesting")]
    [InlineData("{\"nodes\":[{\"id\":", "[}", "not valid JSON")]
    [InlineData("graph {\n", "{\n", "--max-nesting")]
    [InlineData("graph { \"", "x\n", "not closed")]
    public void Endless_tokens_and_deep_nesting_are_refused(string start, string repeated, string message) => Assert.Contains(
        message,
        Assert.Throws<InputException>(
            () =>
                PlainGraph.Read(
                    Encoding.UTF8.GetBytes(start + new StringBuilder().Insert(0, repeated, 500_000)),
                    limits: new(LineBytes: 100_000))).Message);

    public void Dispose() => _folder.Dispose();

    public sealed record Friendship(string Who, List<int> Years, string Knows, long? Weight);

    private static byte[] Zip(params (string Name, byte[] Bytes)[] entries)
    {
        MemoryStream output = new();
        using (ZipArchive archive = new(output, ZipArchiveMode.Create))
        {
            foreach ((string name, byte[] bytes) in entries)
            {
                using Stream entry = archive.CreateEntry(name, CompressionLevel.NoCompression).Open();
                entry.Write(bytes);
            }
        }

        return output.ToArray();
    }
}
