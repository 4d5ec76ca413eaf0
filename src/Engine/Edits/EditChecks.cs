using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;
using Coterie.Contracts.Graphs;
using Coterie.Formats;

namespace Coterie.Engine.Edits;

/// <summary>What can be said of an edit without its graph.</summary>
internal static class EditChecks
{
    private static readonly UTF8Encoding Strict = new(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true);

    /// <summary>Refuses a bad edit. Returns a fingerprint, which tells a repeat of it from another.</summary>
    public static string Check(GraphEdit edit, EngineSettings limits)
    {
        if (edit is null or { AddEdges: null } or { RemoveEdges: null } or { AddVertices: null } or { RemoveVertices: null })
        {
            throw new CoterieException(ErrorCodes.InvalidRequest, "An edit and its lists must not be null.");
        }

        limits.CheckEdit(EditSize.Of(edit).Changes);
        XxHash128 fingerprint = new();
        Take("addEdges", edit.AddEdges, edge => TakeEdge(edge) ?? FindFaultOfWeight(edge.Weight));
        Take("removeEdges", edit.RemoveEdges, TakeEdge);
        Take("addVertices", edit.AddVertices, TakeName);
        Take("removeVertices", edit.RemoveVertices, TakeName);

        // An edit without increases has the fingerprint that 0.1.109 gives it.
        if (edit.IncreaseEdges.Count > 0)
        {
            Take("increaseEdges", edit.IncreaseEdges, edge => TakeEdge(edge) ?? FindFaultOfWeight(edge.Weight));
        }

        return Convert.ToBase64String(fingerprint.GetCurrentHash());

        void Take<T>(string field, IReadOnlyList<T> items, Func<T, string?> findFault)
        {
            TakeNumber(items.Count);
            for (int i = 0; i < items.Count; i++)
            {
                if (findFault(items[i]) is { } fault)
                {
                    throw new CoterieException(ErrorCodes.InvalidRequest, $"{field}[{i}] has {fault}.");
                }
            }
        }

        string? TakeEdge(Edge edge)
        {
            TakeNumber(edge.Weight);
            return TakeName(edge.Source) ?? TakeName(edge.Target);
        }

        string? TakeName(string? name)
        {
            if (Encode(name) is not { Length: > 0 } bytes)
            {
                return string.IsNullOrEmpty(name) ? "an empty name" : "a name that is not valid Unicode";
            }

            TakeNumber(bytes.Length);
            fingerprint.Append(bytes);
            if (bytes.Length > limits.MaxName)
            {
                throw new CoterieException(
                    ErrorCodes.LimitExceeded,
                    $"The name {SafeText.Quote(name!)} has {bytes.Length} bytes, and the limit --max-name is {limits.MaxName}.");
            }

            return null;
        }

        void TakeNumber(double number) => fingerprint.Append(MemoryMarshal.AsBytes(new ReadOnlySpan<double>(in number)));
    }

    private static string? FindFaultOfWeight(double weight) =>
        weight >= 0 && double.IsFinite(weight) ? null : $"the weight {weight}, and a weight must be a finite positive number";

    private static byte[]? Encode(string? name)
    {
        try
        {
            return Strict.GetBytes(name ?? "");
        }
        catch (EncoderFallbackException)
        {
            return null;
        }
    }
}
