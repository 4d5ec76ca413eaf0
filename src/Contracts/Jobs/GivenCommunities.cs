using System.Text;

namespace Coterie.Contracts.Jobs;

/// <summary>The rules for <see cref="UpdatableMethod.FromCommunities"/>, which clients apply before they send any of it.</summary>
public static class GivenCommunities
{
    public const string Field = "fromCommunities";

    // Within these two limits, the communities fit one Orleans message.
    public const int MostNames = 4_000_000;
    private const int MostMegabytes = 48;

    /// <summary>Null if the method has none.</summary>
    public static IReadOnlyList<IReadOnlyList<string>>? Of(JobMethod method) => (method as UpdatableMethod)?.FromCommunities;

    /// <summary>Refuses communities that no job could start from.</summary>
    public static void Check(JobMethod method)
    {
        if (method is not UpdatableMethod { FromCommunities: { } communities } updatable)
        {
            return;
        }

        if (updatable.From is not null)
        {
            throw new CoterieException(ErrorCodes.InvalidOption, $"A job starts either from a job or from {Field}, and not from both.");
        }

        long entries = 0;
        long bytes = 0;
        for (int place = 0; place < communities.Count; place++)
        {
            IReadOnlyList<string> members = communities[place] ?? throw Fault(place, "is null");

            // An empty community takes room too.
            entries += Math.Max(1, members.Count);
            bytes += entries <= MostNames ? CountBytes(members, place) : throw TooMany();
            if (bytes > MostMegabytes << 20)
            {
                throw new CoterieException(
                    ErrorCodes.LimitExceeded, $"The communities to start from have more than the limit of {MostMegabytes}MB of names.");
            }
        }

        if (bytes == 0)
        {
            throw new CoterieException(ErrorCodes.InvalidOption, "The communities to start from have no members.");
        }
    }

    /// <summary>The method with its communities as arrays, since a serializer does not know every type of list.</summary>
    public static JobMethod InArrays(JobMethod method) => method is UpdatableMethod { FromCommunities: { } communities } updatable
        ? updatable with { FromCommunities = communities.Select(members => members as string[] ?? [.. members]).ToArray() }
        : method;

    /// <summary>The method as a job shows it.</summary>
    public static JobMethod WithoutNames(JobMethod method) => (UpdatableMethod)method with { FromCommunities = Array.Empty<string[]>() };

    public static CoterieException TooMany() =>
        new(ErrorCodes.LimitExceeded, $"The communities to start from have more than the limit of {MostNames:N0} names.");

    private static long CountBytes(IReadOnlyList<string> members, int place)
    {
        long bytes = 0;
        foreach (string name in members)
        {
            bytes += string.IsNullOrEmpty(name) ? throw Fault(place, "has an empty name") : Encoding.UTF8.GetByteCount(name);
        }

        return bytes;
    }

    private static CoterieException Fault(int place, string fault) => new(ErrorCodes.InvalidOption, $"{Field}[{place}] {fault}.");
}
