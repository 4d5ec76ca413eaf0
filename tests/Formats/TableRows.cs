using System.Globalization;
using System.Text;
using System.Text.Json;
using Coterie.Contracts.Storage;
using Coterie.Formats;
using Coterie.Formats.Containers;
using Coterie.Formats.Registry;

namespace Coterie.Tests.Formats;

/// <summary>All that a reader gives for a table, row by row and with the times.</summary>
internal sealed class TableRows : IGraphSink
{
    private readonly OrderedDictionary<string, int> _names = [];

    public List<(string Source, string Target, double Weight, DateTime? Time)> Rows { get; } = [];

    public IEnumerable<string> Names => _names.Keys;

    public InputFile File { get; private set; } = null!;

    public bool Weighted { get; private set; }

    /// <summary>As "a-b:2 b-c:1", in the order of the file.</summary>
    public string Edges => string.Join(' ', Rows.Select(row => $"{row.Source}-{row.Target}" + (Weighted ? $":{row.Weight}" : "")));

    public string Times =>
        string.Join(' ', Rows.Select(row => row.Time?.ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture)));

    public string Notes => string.Join('\n', File.Notes);

    /// <summary>The hints for more rows, by way of JSON as a graph stores them.</summary>
    public ReadingHints More => new() { Continues = JsonSerializer.Deserialize<TableReading>(JsonSerializer.Serialize(File.Table)) };

    public static TableRows Read(string text, ReadingHints hints, string? name = null) => Read(Encoding.UTF8.GetBytes(text), hints, name);

    public static TableRows Read(byte[] bytes, ReadingHints hints, string? name = null)
    {
        using UnpackedFile file = new(new MemoryStream(bytes), name, new());
        TableRows rows = new() { File = file };
        rows.Weighted = GraphReader.Read(file, hints, rows).Weighted;
        return rows;
    }

    public static string Refusal(string text, ReadingHints hints, string? name = null) =>
        Assert.Throws<InputException>(() => Read(text, hints, name)).Message;

    public int AddVertex(ReadOnlySpan<byte> name) => AddVertex(Encoding.UTF8.GetString(name));

    public int AddVertex(long name) => AddVertex(name.ToString(CultureInfo.InvariantCulture));

    public void AddEdge(int source, int target, double weight) => Rows.Add((NameOf(source), NameOf(target), weight, null));

    public void AddEdge(int source, int target, double weight, long time) => Rows.Add((NameOf(source), NameOf(target), weight, new(time)));

    private int AddVertex(string name)
    {
        _names.TryAdd(name, 0, out int number);
        return number;
    }

    private string NameOf(int vertex) => _names.GetAt(vertex).Key;
}
