using Coterie.Contracts.Storage;

namespace Coterie.Engine.Events;

internal readonly record struct VertexPair(int Low, int High)
{
    public static VertexPair Of(TimedRow row) => new(Math.Min(row.Source, row.Target), Math.Max(row.Source, row.Target));

    // HashCode is seeded anew in each process, so no table can be made to collide.
    public override int GetHashCode() => HashCode.Combine(Low, High);
}

/// <summary>The weight of each pair of vertices while its rows come and go. No step reads a pair's other rows.</summary>
internal interface IPairWeights
{
    long Bytes { get; }

    /// <summary>False once a weight has lost too many digits, so that all rows must be added up again.</summary>
    bool IsPrecise { get; }

    /// <summary>0 for a pair without rows.</summary>
    double this[VertexPair pair] { get; }

    /// <summary>Starts loading what is known of a pair that will soon be used, if it can.</summary>
    void FetchAhead(VertexPair pair)
    {
    }

    void Add(TimedRow row);

    /// <summary>Takes away a row that was added. All others up to its time go too before a weight is read.</summary>
    void Expire(TimedRow row);
}
