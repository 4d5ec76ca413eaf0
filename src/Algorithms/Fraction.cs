namespace Coterie.Algorithms;

/// <summary>
/// A share or ratio that compares exactly. In doubles, ⌊(1 − 0.9) × 10⌋ is 0.
/// </summary>
public readonly record struct Fraction
{
    // This is small enough that a term times a vertex count fits 128 bits, and large enough for any double that someone types.
    private const long LargestTerm = 1L << 53;

    private Fraction(long numerator, long denominator)
    {
        Numerator = numerator;
        Denominator = denominator;
    }

    public long Numerator { get; }

    public long Denominator { get; }

    /// <summary>The first continued-fraction convergent that rounds to <paramref name="value"/>: 0.9 is 9/10, 2.0/3 is 2/3.</summary>
    public static Fraction Of(double value)
    {
        if (!(value >= 0))
        {
            throw new ArgumentOutOfRangeException(nameof(value), value, "A fraction is not negative.");
        }

        return value switch
        {
            0 => new(0, 1),
            < 1.0 / LargestTerm => new(1, LargestTerm),
            >= LargestTerm => new(LargestTerm, 1),
            _ => FirstConvergent(value),
        };
    }

    /// <summary>⌊this × <paramref name="count"/>⌋.</summary>
    public long FloorTimes(int count) =>
        Numerator <= int.MaxValue ? Numerator * count / Denominator : long.CreateSaturating((Int128)Numerator * count / Denominator);

    /// <summary>⌈<paramref name="count"/> / this⌉.</summary>
    public long CeilingOfDividing(int count) =>
        Denominator <= int.MaxValue
            ? ((Denominator * count) + Numerator - 1) / Numerator
            : long.CreateSaturating((((Int128)Denominator * count) + Numerator - 1) / Numerator);

    /// <summary>⌊<paramref name="count"/> / (1 − this)⌋ for a fraction below 1, at most 2³¹ − 1.</summary>
    public long FloorOfDividingByRest(int count) =>
        int.CreateSaturating(Denominator <= int.MaxValue
            ? Denominator * count / (Denominator - Numerator)
            : long.CreateSaturating((Int128)Denominator * count / (Denominator - Numerator)));

    /// <summary>Whether this is more than <paramref name="top"/> / <paramref name="bottom"/>.</summary>
    public bool Exceeds(long top, long bottom) => (Int128)Numerator * bottom > (Int128)top * Denominator;

    private static Fraction FirstConvergent(double value)
    {
        // A double is a whole number over a power of two, and Euclid's algorithm on those gives the terms of its continued fraction.
        int scale = 52 - Math.ILogB(value);
        Int128 dividend = (long)Math.ScaleB(value, scale);
        Int128 divisor = Int128.One << scale;
        (Int128 Top, Int128 Bottom) older = (0, 1);
        (Int128 Top, Int128 Bottom) newer = (1, 0);
        while (divisor != 0 && (double)newer.Top / (double)newer.Bottom != value)
        {
            (Int128 term, Int128 remainder) = Int128.DivRem(dividend, divisor);
            (Int128 Top, Int128 Bottom) next = ((term * newer.Top) + older.Top, (term * newer.Bottom) + older.Bottom);
            if (next.Top > LargestTerm || next.Bottom > LargestTerm)
            {
                break;
            }

            older = newer;
            newer = next;
            dividend = divisor;
            divisor = remainder;
        }

        return new((long)newer.Top, (long)newer.Bottom);
    }
}
