namespace Coterie.Algorithms.Collections;

/// <summary>Multiplies by 2³² over the golden ratio, which spreads runs of consecutive numbers evenly over the hash's high bits.</summary>
internal static class FibonacciHash
{
    public static uint Of(int number) => (uint)number * 0x9E3779B1;
}
