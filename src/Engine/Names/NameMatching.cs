namespace Coterie.Engine.Names;

internal static class NameMatching
{
    public const int Absent = -1;

    /// <summary>For each of some names, its place among the others, or <see cref="Absent"/>. It reads both lists once, in order.</summary>
    public static async Task<int[]> LocateAsync(NameIndex some, NameIndex others, CancellationToken cancellation)
    {
        int[] places = new int[some.Count];
        Array.Fill(places, Absent);
        for (int one = 0, other = 0, someLoaded = 0, othersLoaded = 0; one < some.Count && other < others.Count;)
        {
            cancellation.ThrowIfCancellationRequested();
            someLoaded = one < someLoaded ? someLoaded : await some.LoadNextAsync(one);
            othersLoaded = other < othersLoaded ? othersLoaded : await others.LoadNextAsync(other);
            int order = some[one].SequenceEqual(others[other]) ? 0 : NameOrder.Compare(some[one], others[other]);
            places[one] = order == 0 ? other : Absent;
            one += order <= 0 ? 1 : 0;
            other += order >= 0 ? 1 : 0;
        }

        return places;
    }
}
