using System.Text.Json.Serialization;
using Coterie.Contracts.Graphs;

namespace Coterie;

/// <summary>What a key may do with its graphs. Each role includes those before it.</summary>
public enum KeyRole
{
    /// <summary>Searches, reads and exports.</summary>
    Read,

    /// <summary>Also starts, labels, cancels and deletes jobs.</summary>
    Analyse,

    /// <summary>Also imports, changes and deletes graphs.</summary>
    Write,

    /// <summary>Also sees what other keys store, and the dashboard.</summary>
    Admin,
}

/// <summary>A key, without its secret.</summary>
/// <param name="Name">Null where no key is asked for.</param>
/// <param name="Graphs">The names of the graphs that it may see. In each, <c>*</c> stands for any text.</param>
[GenerateSerializer, Immutable, Alias("coterie.key-info")]
public sealed record KeyInfo(
    [property: Id(0)] string? Name, [property: Id(1)] KeyRole Role, [property: Id(2)] IReadOnlyList<string> Graphs)
{
    /// <summary>The caller of an engine in its own process, or of a server without keys.</summary>
    public static KeyInfo Anyone { get; } = new(Name: null, KeyRole.Admin, ["*"]);

    /// <summary>The most bytes that its versions and results may take. Null for no limit.</summary>
    [Id(3)]
    public long? MaxStored { get; init; }

    /// <summary>The most of its jobs that may wait or run at once. Null for the server's limit.</summary>
    [Id(4)]
    public int? MaxJobs { get; init; }

    [JsonIgnore]
    public bool SeesAllGraphs => Graphs.Contains("*");

    public bool Sees(string graph) => Graphs.Any(pattern => GraphName.Matches(pattern, graph));
}
