using System.Text.Json;
using Coterie.Engine.Graphs;
using Coterie.Engine.Import;
using Coterie.Formats.Containers;
using Coterie.Formats.Registry;

namespace Coterie.Engine.InProcess;

/// <summary>Runs the costliest parts of a first import, so that the runtime has compiled them when they are needed.</summary>
public static class EngineWarmUp
{
    /// <summary>It touches no file and no engine, so it may run on another thread and be left behind.</summary>
    public static void Run()
    {
        using EdgeSorter edges = new(scratch: new());
        using UnpackedFile file = new(new MemoryStream("1 2\n1 3\n1 a\n"u8.ToArray()), null, new());
        GraphReader.Read(file, new(), edges);
        edges.Deal(_ => { });
        _ = edges.SortAsync(weighted: false, keepsLargest: false).ToBlockingEnumerable().Count();
    }

    /// <summary>Builds the JSON metadata of a graph's manifest, which an import into a lasting store needs last.</summary>
    public static void PrepareManifest() => JsonSerializer.SerializeToUtf8Bytes<Manifest>(null!, GraphJson.Default.Manifest);
}
