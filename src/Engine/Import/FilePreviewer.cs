using System.Globalization;
using System.Text;
using Coterie.Engine.Budget;
using Coterie.Formats;
using Coterie.Formats.Containers;
using Coterie.Formats.Registry;
using Coterie.Formats.Text;

namespace Coterie.Engine.Import;

/// <summary>Reads the start of a file with the reader that an import would use, and stores nothing.</summary>
internal sealed class FilePreviewer : IGraphSink
{
    private const int EdgesShown = 20;

    // Reading on costs little, and gives a small file all its notes.
    private const int EdgesRead = 10_000;

    private readonly InputFile _file;
    private readonly OrderedDictionary<string, int> _names = [];
    private readonly List<Edge> _edges = [];
    private int _read;
    private bool _hasWeight;

    private FilePreviewer(InputFile file) => _file = file;

    /// <exception cref="InputException">The start of the file cannot be read right.</exception>
    public static FilePreview Run(
        Stream content, ReadingOptions options, EngineSettings settings, Reservation memory, CancellationToken cancellation)
    {
        using UnpackedFile file = new(content, options.FileName, settings.InputLimits, cancellation)
        {
            Scratch = ScratchFolder.Of(settings),
            Reserve = memory.Grow,
        };
        return new FilePreviewer(file).Read(options.ToHints() with { IsPreview = true });
    }

    public int AddVertex(ReadOnlySpan<byte> name) => AddVertex(Encoding.UTF8.GetString(name));

    public int AddVertex(long name) => AddVertex(name.ToString(CultureInfo.InvariantCulture));

    public void AddEdge(int source, int target, double weight)
    {
        if (_read == EdgesRead)
        {
            throw new EnoughReadException();
        }

        _read++;
        _hasWeight |= weight != 1;
        if (_edges.Count < EdgesShown)
        {
            _edges.Add(new(_names.GetAt(source).Key, _names.GetAt(target).Key, weight));
        }
    }

    private int AddVertex(string name)
    {
        if (_names.TryAdd(name, 0, out int number))
        {
            _file.Keep(name);
        }

        return number;
    }

    private FilePreview Read(ReadingHints hints)
    {
        bool isComplete = true;
        try
        {
            _hasWeight = GraphReader.Read(_file, hints, this).Weighted;
        }
        catch (EnoughReadException)
        {
            isComplete = false;
        }

        LookalikeNames lookalikes = new(_file, name => _names.ContainsKey(Encoding.UTF8.GetString(name)));
        foreach (string name in _names.Keys)
        {
            lookalikes.Check(Encoding.UTF8.GetBytes(name));
        }

        lookalikes.Note();
        PreviewColumn[] columns =
        [
            .. _file.Columns.Select((use, place) =>
                new PreviewColumn(place + 1, use.Title, use.Role is null ? ColumnRole.Unused : Enum.Parse<ColumnRole>(use.Role, true))),
        ];
        return new(_file.Format!, columns, _edges.ToArray(), _hasWeight, isComplete, _file.Notes.ToArray())
        {
            Rows = _file.FirstRows.ToArray<IReadOnlyList<string>>(),
        };
    }

    /// <summary>The readers push their edges, so only an exception can stop one.</summary>
    private sealed class EnoughReadException : Exception;
}
