using System.Formats.Tar;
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
    public void The_parts_of_a_table_are_read_as_one_file()
    {
        byte[] first = "source,target,weight\na,b,2"u8.ToArray();
        byte[] second = Files.Gzip("source,target,weight\nb,c,3\n"u8.ToArray());
        (string, byte[])[] text = [("t/part-0.csv", first), ("t/part-1.csv", second), ("t/part-2.csv", []), ("t/_SUCCESS", [])];
        (string, byte[])[] stored =
            [("y=1/f.parquet", PlainGraph.Of("a b 2").Write("parquet")), ("y=2/f.parquet", PlainGraph.Of("b c 3").Write("parquet"))];
        Assert.All(
            [Zip(text), Zip(stored), Files.Gzip(Tar(text)), Tar(stored)],
            (byte[] archive) => Assert.Equal("a-b:2 b-c:3", PlainGraph.Read(archive).Summary));
        Assert.Equal("1-2", PlainGraph.Read(Tar(("k/out.k", "1 2"u8.ToArray()), ("k/ent.k.name", "x"u8.ToArray()))).Summary);

        AssertRefused("other columns", Zip(("part-0.csv", first), ("part-1.csv", "weight,source,target\n3,b,c"u8.ToArray())));
        AssertRefused("several files", Zip(("edges/part-0.csv", first), ("nodes/part-0.csv", first)));
        AssertRefused("Delta", Zip(("part-0.csv", first), ("_delta_log/0.json", first)));
        AssertRefused("cut short", Tar(("g.csv", first))[..520]);

        static void AssertRefused(string cause, byte[] archive) =>
            Assert.Contains(cause, Assert.Throws<InputException>(() => PlainGraph.Read(archive)).Message);
    }

    [Fact]
    public async Task Parquet_ends_may_be_binary_or_fields_of_structs()
    {
        MemoryStream file = new();
        await Parquet.Serialization.ParquetSerializer.SerializeAsync<Transfer>(
            [new([0xFF, 0], [0xFE, 0]), new("Al"u8.ToArray(), [1])], file);
        Assert.Equal("01-Al fe00-ff00", PlainGraph.Read(file.ToArray()).Summary);
        file = new();
        await Parquet.Serialization.ParquetSerializer.SerializeAsync<Talk>([new(7, new(1), new(2)), new(8, new(2), new(3))], file);
        Assert.Equal("1-2 2-3", PlainGraph.Read(file.ToArray()).Summary);
        ReadingHints hints = new() { SourceColumn = "Seconds", TargetColumn = "From.Id" };
        Assert.Equal("1-7 2-8", PlainGraph.Read(file.ToArray(), hints: hints).Summary);
    }

    [Theory]
    [InlineData(0x15, 0)]
    [InlineData(0xF9, 1_000_000)]
    public void A_Parquet_footer_that_ends_inside_a_number_or_nests_without_end_is_refused(byte field, int lists)
    {
        byte[] footer = [field, .. Enumerable.Repeat((byte)0x19, lists)];
        byte[] file = [.. "PAR1\0"u8, .. footer, .. BitConverter.GetBytes(footer.Length), .. "PAR1"u8];
        Assert.Contains("its Parquet data is damaged", Assert.Throws<InputException>(() => PlainGraph.Read(file)).Message);
    }

    [Fact]
    public async Task Parquet_numbers_keep_their_values_and_a_row_like_the_titles_is_an_edge()
    {
        MemoryStream file = new();
        await Parquet.Serialization.ParquetSerializer.SerializeAsync(
            [new { Source = long.MinValue, Target = uint.MaxValue, Weight = 0.1f }, new { Source = 7L, Target = 8u, Weight = 2f }], file);
        Assert.Equal("-9223372036854775808-4294967295:0.1 7-8:2", PlainGraph.Read(file.ToArray()).Summary);
        file = new();
        await Parquet.Serialization.ParquetSerializer.SerializeAsync(
            [new { Source = "a", Target = "say \"b\"" }, new { Source = "Source", Target = "Target" }], file);
        Assert.Equal("Source-Target a-say \"b\"", PlainGraph.Read(file.ToArray()).Summary);
    }

    [Fact]
    public async Task Parquet_may_hold_a_matrix()
    {
        MemoryStream file = new();
        await Parquet.Serialization.ParquetSerializer.SerializeAsync(
            [new { A = 0, B = 2, C = 0 }, new { A = 2, B = 0, C = 3 }, new { A = 0, B = 3, C = 0 }], file);
        Assert.Equal("A-B:2 B-C:3", PlainGraph.Read(file.ToArray()).Summary);
    }

    [Fact]
    public async Task Parquet_columns_that_are_not_used_are_not_decoded()
    {
        MemoryStream file = new();
        await Parquet.Serialization.ParquetSerializer.SerializeAsync([new { Remark = "damaged", Source = "a", Target = "b" }], file);
        byte[] bytes = file.ToArray();

        // The first column's page starts just after the signature and its own first byte.
        bytes.AsSpan(5, 12).Fill(0xFF);
        Assert.Equal("a-b", PlainGraph.Read(bytes).Summary);
        InputException error = Assert.Throws<InputException>(() => PlainGraph.Read(bytes, hints: new() { SourceColumn = "Remark" }));
        Assert.Contains("column 'Remark' is damaged", error.Message);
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
            book = openpyxl.Workbook()
            for row in [["Who meets whom"], [None, "a", "b", "c"], ["a", None, 2], ["b", 2, None, 1.5], ["c", None, 1.5]]:
                book.active.append([None, *row])
            book.save(sys.argv[2])
            """;
        await Shell.FinishAsync(Shell.Start("/usr/bin/python3", ["-c", Script, _folder["g.xlsx"], _folder["matrix.xlsx"]]));
        Assert.Equal("a-b:2 b-c:1.5", PlainGraph.Load(_folder["matrix.xlsx"]).Summary);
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

    public sealed record Transfer(byte[] Source, byte[] Target);

    public sealed record Party(int Id);

    public sealed record Talk(int Seconds, Party From, Party To);

    [Theory, InlineData("plain"), InlineData("gzip"), InlineData("zip"), InlineData("tar")]
    public void A_look_through_a_long_column_for_its_decimal_mark_loses_no_row(string packing)
    {
        // The first weight may be read in two ways, and only the last shows which is right.
        IEnumerable<string> rows = Enumerable.Range(0, 30_000).Select(row => $"a{row};b{row};1,500\n");
        byte[] text = Encoding.UTF8.GetBytes($"source;target;weight\n{string.Concat(rows)}x;y;2,5\n");
        byte[] packed = packing switch
        {
            "gzip" => Files.Gzip(text),
            "zip" => Zip(("edges.csv", text)),
            "tar" => Tar(("edges.csv", text)),
            _ => text,
        };

        TableRows read = TableRows.Read(packed, new());
        Assert.Equal([.. Enumerable.Range(0, 30_000).Select(row => $"a{row}"), "x"], read.Rows.Select(row => row.Source));
        Assert.Equal(45_002.5, read.Rows.Sum(row => row.Weight));
    }

    private static byte[] Tar(params (string Name, byte[] Bytes)[] entries)
    {
        MemoryStream output = new();
        using (TarWriter archive = new(output))
        {
            foreach ((string name, byte[] bytes) in entries)
            {
                archive.WriteEntry(new UstarTarEntry(TarEntryType.RegularFile, name) { DataStream = new MemoryStream(bytes) });
            }
        }

        return output.ToArray();
    }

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
