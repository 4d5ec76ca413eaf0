namespace Coterie.Algorithms;

/// <summary>
/// What a kernel sees of an undirected simple graph whose vertices are numbered from 0. Await the loading of some
/// vertices, which completes at once when they are cached, then read them for as long as the search lasts.
/// </summary>
public interface IGraphView
{
    int VertexCount { get; }

    long EdgeCount { get; }

    /// <summary>The sum of all strengths: twice the total weight.</summary>
    double Volume { get; }

    /// <summary>The same sum with the square root of each weight.</summary>
    double RootVolume { get; }

    bool Weighted { get; }

    /// <summary>Makes <see cref="Neighbours"/> and <see cref="Weights"/> readable for these vertices.</summary>
    ValueTask LoadRowsAsync(ReadOnlySpan<int> vertices);

    /// <summary>Makes <see cref="Strength"/> readable for these vertices, which costs far less than their rows.</summary>
    ValueTask LoadStrengthsAsync(ReadOnlySpan<int> vertices);

    /// <summary>The neighbours, in rising order.</summary>
    ReadOnlySpan<int> Neighbours(int vertex);

    /// <summary>The weight of the edge to each neighbour. Empty when the graph has no weights.</summary>
    ReadOnlySpan<double> Weights(int vertex);

    /// <summary>The total weight of the vertex's edges: its degree, when the graph has no weights.</summary>
    double Strength(int vertex);
}
