namespace Coterie.Algorithms.Local.QuasiCliques;

/// <summary>
/// The rule of an α-quasi-clique C: every member has more than α(|C| − 1) neighbours in C. One vertex alone obeys it.
/// </summary>
internal readonly record struct MajorityRule(Fraction Alpha)
{
    /// <summary>
    /// From α = ½ on, any two members are adjacent or share a neighbour, so a set that obeys the rule is connected.
    /// </summary>
    public bool ImpliesTwoHops => 2 * Alpha.Numerator >= Alpha.Denominator;

    /// <summary>The neighbours that each member of a set of this size needs in it.</summary>
    public int Needed(int size) => size <= 1 ? 0 : (int)Alpha.FloorTimes(size - 1) + 1;

    /// <summary>The largest set in which this many neighbours are enough: ⌈degree/α⌉.</summary>
    public long LargestFor(int degree) => degree == 0 ? 1 : Alpha.CeilingOfDividing(degree);

    /// <summary>The smallest size s at which a member may lack edges to so many others: s − 1 − missing &gt; α(s − 1).</summary>
    public int SmallestBearing(int missing) => (int)Math.Min(int.MaxValue, Alpha.FloorOfDividingByRest(missing) + 2);
}
