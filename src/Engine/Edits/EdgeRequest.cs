using System.Runtime.InteropServices;

namespace Coterie.Engine.Edits;

/// <summary>A request that an edge should have this weight, which is 0 for none.</summary>
/// <param name="Order">0 for a removal, and from 1 for the additions in their order.</param>
internal readonly record struct EdgeRequest(
    int Low, int High, int Order = 0, double Weight = 0, double OldWeight = 0) : IComparable<EdgeRequest>
{
    public static EdgeRequest Between(int source, int target) => new(Math.Min(source, target), Math.Max(source, target));

    /// <summary>Sorts the requests by their edges, and keeps the last for each.</summary>
    public static void KeepLast(List<EdgeRequest> requests) => Combine(requests, (_, later) => later);

    /// <summary>Sorts the requests by their edges, and makes one of those for each.</summary>
    /// <param name="combine">Gives the weight that an earlier and a later one make.</param>
    public static void Combine(List<EdgeRequest> requests, Func<double, double, double> combine)
    {
        CollectionsMarshal.AsSpan(requests).Sort();
        int kept = 0;
        for (int i = 0; i < requests.Count; i++)
        {
            EdgeRequest request = requests[i];
            if (kept > 0 && request.IsForEdgeOf(requests[kept - 1]))
            {
                requests[kept - 1] = request with { Weight = combine(requests[kept - 1].Weight, request.Weight) };
            }
            else
            {
                requests[kept++] = request;
            }
        }

        requests.RemoveRange(kept, requests.Count - kept);
    }

    public bool IsForEdgeOf(EdgeRequest other) => Low == other.Low && High == other.High;

    public int CompareTo(EdgeRequest other)
    {
        int byEdge = (((long)Low << 32) + High).CompareTo(((long)other.Low << 32) + other.High);
        return byEdge != 0 ? byEdge : Order.CompareTo(other.Order);
    }
}
