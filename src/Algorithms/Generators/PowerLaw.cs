namespace Coterie.Algorithms.Generators;

/// <summary>
/// Numbers from <paramref name="Least"/> to <paramref name="Most"/>, with a density in proportion to x to the power of
/// −exponent.
/// </summary>
public sealed record PowerLaw(double Exponent, double Least, double Most)
{
    private const double Negligible = 1e-6;

    public double Mean => Most - Least < Negligible ? Most : Integral(2 - Exponent) / Integral(1 - Exponent);

    /// <summary>The law with its lower end raised, or else its upper end lowered, until the mean is this one.</summary>
    public PowerLaw WithMean(double mean)
    {
        double low = Least;
        double high = Most;
        bool raise = Mean <= mean;
        while (high - low > Negligible)
        {
            double middle = (low + high) / 2;
            if (EndingAt(middle).Mean < mean)
            {
                low = middle;
            }
            else
            {
                high = middle;
            }
        }

        return EndingAt(high);

        PowerLaw EndingAt(double end) => raise ? this with { Least = end } : this with { Most = end };
    }

    /// <summary>A whole number, rounded at random so that the mean stays.</summary>
    internal int Draw(RandomStream random)
    {
        double power = 1 - Exponent;
        double share = random.NextDouble();
        double factor = Math.Abs(power) < Negligible
            ? Math.Pow(Most / Least, share)
            : Math.Pow(1 + (share * (Math.Pow(Most / Least, power) - 1)), 1 / power);
        return random.Round(Math.Min(Least * factor, Most));
    }

    private double Integral(double power) =>
        Math.Abs(power) < Negligible ? Math.Log(Most / Least) : (Math.Pow(Most, power) - Math.Pow(Least, power)) / power;
}
