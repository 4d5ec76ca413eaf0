using System.Buffers;
using System.Globalization;
using Coterie.Algorithms.Generators;
using Coterie.Cli.Input;
using Coterie.Cli.Terminal;

namespace Coterie.Cli.Generation;

/// <summary>
/// Stores the states of a birth-death process as consecutive versions of a graph: the first as a file, and the others as edits.
/// </summary>
internal sealed class VersionFeed(ICoterie coterie, string name, BirthDeathProcess process)
{
    // Beyond this the whole graph is sent again, which the server reads from disk and not into memory.
    private const int MostChanges = 200_000;
    private const string FileFormat = "pajek";

    private readonly List<int> _dead = [];
    private Precondition? _isUnchanged;
    private int _lastBorn;
    private (int Version, int Step) _first;
    private (int Version, int Step) _last;

    public void NoteDeath(int vertex)
    {
        if (vertex <= _lastBorn)
        {
            _dead.Add(vertex);
        }
    }

    public async Task StoreAsync(int step, CancellationToken cancellation)
    {
        try
        {
            Graph graph = await TryEditAsync(cancellation) ?? await ImportAsync(cancellation);
            _last = (graph.Info.Version, step);
            _first = _isUnchanged is null ? _last : _first;
            _isUnchanged = Precondition.IsLatest(graph.Info);
            _lastBorn = process.Born;
            _dead.Clear();
        }
        catch (CoterieException error) when (_isUnchanged is not null)
        {
            string cause = error.Code == ErrorCodes.GraphChanged ? $"Someone else has changed {name}." : error.Message;
            throw new CoterieException(error.Code, $"{cause} The last step that was stored is {_last.Step}, as {name}@{_last.Version}.");
        }
    }

    /// <summary>Tells the user which version holds which step.</summary>
    public async Task ReportAsync(CancellationToken cancellation)
    {
        int oldest = (await coterie.ListVersionsAsync(name, cancellation))[0].Version;
        if (oldest > _first.Version)
        {
            Messages.Note($"The server has dropped the versions before {oldest}; its --keep-versions sets how many stay.");
        }

        Messages.Say(_first == _last
            ? $"Stored step {_last.Step} as {name}@{_last.Version}."
            : $"Stored steps {_first.Step} to {_last.Step} as {name}@{_first.Version} to {name}@{_last.Version}.");
    }

    private static string NameOf(int vertex) => vertex.ToString(CultureInfo.InvariantCulture);

    /// <summary>Null if there is nothing to edit yet, or the edit is too large.</summary>
    private async Task<Graph?> TryEditAsync(CancellationToken cancellation)
    {
        if (_isUnchanged is null || _dead.Count + (process.Born - _lastBorn) > MostChanges)
        {
            return null;
        }

        List<Edge> edges = [];
        List<string> loners = [];
        foreach ((int vertex, int? parent) in process.LivingAfter(_lastBorn))
        {
            if (parent is { } older)
            {
                edges.Add(new(NameOf(older), NameOf(vertex)));
            }
            else
            {
                loners.Add(NameOf(vertex));
            }
        }

        GraphEdit edit = new() { AddEdges = edges, AddVertices = loners, RemoveVertices = [.. _dead.Select(NameOf)] };
        try
        {
            return await coterie.EditAsync(name, edit, null, _isUnchanged, cancellation);
        }
        catch (CoterieException error) when (error.Code == ErrorCodes.LimitExceeded)
        {
            return null;
        }
    }

    private async Task<Graph> ImportAsync(CancellationToken cancellation)
    {
        await using Stream file = InputPaths.CreateScratchFile();
        ArrayBufferWriter<byte> buffer = new();
        GraphFile.Write(process.Snapshot(), FileFormat, buffer, _ => Flush(), cancellation);
        Flush();
        file.Position = 0;
        ReadingOptions options = new() { InputFormat = FileFormat };
        return await coterie.ImportAsync(name, file, options, precondition: _isUnchanged, cancellation: cancellation);

        void Flush()
        {
            file.Write(buffer.WrittenSpan);
            buffer.ResetWrittenCount();
        }
    }
}
