using System.Runtime.CompilerServices;

namespace Coterie.Contracts.Jobs;

/// <summary>A community with more members than fit a page is read in several pieces with the same id and level.</summary>
public static class CommunityPieces
{
    public static async IAsyncEnumerable<Community> JoinAsync(
        IAsyncEnumerable<Community> all, [EnumeratorCancellation] CancellationToken cancellation)
    {
        List<Community> pieces = [];
        await foreach (Community piece in all.WithCancellation(cancellation))
        {
            if (pieces.Count > 0 && !AreOfOne(pieces[0], piece))
            {
                yield return Join(pieces);
                pieces.Clear();
            }

            pieces.Add(piece);
        }

        if (pieces.Count > 0)
        {
            yield return Join(pieces);
        }
    }

    public static bool AreOfOne(Community piece, Community other) => piece.Id == other.Id && piece.Level == other.Level;

    private static Community Join(List<Community> pieces) => pieces.Count == 1 ? pieces[0] : pieces[0] with
    {
        Members = Join(pieces, piece => piece.Members),
        Strengths = Join(pieces, piece => piece.Strengths),
        Confidences = Join(pieces, piece => piece.Confidences),
        Central = Join(pieces, piece => piece.Central),
        Centralities = Join(pieces, piece => piece.Centralities),
    };

    private static T[]? Join<T>(List<Community> pieces, Func<Community, IReadOnlyList<T>?> list) =>
        list(pieces[0]) is null ? null : [.. pieces.SelectMany(piece => list(piece) ?? [])];
}
