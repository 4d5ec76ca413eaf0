using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Coterie.Algorithms.Collections;

namespace Coterie.Algorithms.Global.Cutting;

/// <summary>
/// A number for each of sixteen sources. The width and the order of all sums are fixed, so that every processor gives
/// the same bits.
/// </summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct SourceVector(Vector256<double> a, Vector256<double> b, Vector256<double> c, Vector256<double> d)
{
    public const int Count = 16;

    private readonly Vector256<double> _a = a, _b = b, _c = c, _d = d;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SourceVector operator +(in SourceVector x, in SourceVector y) =>
        new(x._a + y._a, x._b + y._b, x._c + y._c, x._d + y._d);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SourceVector operator *(in SourceVector x, in SourceVector y) =>
        new(x._a * y._a, x._b * y._b, x._c * y._c, x._d * y._d);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SourceVector operator /(in SourceVector x, in SourceVector y) =>
        new(x._a / y._a, x._b / y._b, x._c / y._c, x._d / y._d);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SourceVector All(double value) =>
        new(Vector256.Create(value), Vector256.Create(value), Vector256.Create(value), Vector256.Create(value));

    /// <summary>The value in the lanes where <paramref name="x"/> equals <paramref name="y"/>, and 0 in the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SourceVector WhereEqual(in SourceVector x, in SourceVector y, in SourceVector value) => new(
        Vector256.Equals(x._a, y._a) & value._a, Vector256.Equals(x._b, y._b) & value._b,
        Vector256.Equals(x._c, y._c) & value._c, Vector256.Equals(x._d, y._d) & value._d);

    /// <summary>
    /// The value in the lanes where <paramref name="x"/> is less than <paramref name="y"/>, and 0 in the others.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SourceVector WhereLess(in SourceVector x, in SourceVector y, in SourceVector value) => new(
        Vector256.LessThan(x._a, y._a) & value._a, Vector256.LessThan(x._b, y._b) & value._b,
        Vector256.LessThan(x._c, y._c) & value._c, Vector256.LessThan(x._d, y._d) & value._d);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref double At(ref SourceVector lanes, int lane) =>
        ref Unsafe.Add(ref Unsafe.As<SourceVector, double>(ref lanes), lane);

    /// <summary>
    /// Lays so many vectors over a pinned array, which must have room for one more. They start at a cache line, so that
    /// no load spans two lines.
    /// </summary>
    public static unsafe Span<SourceVector> Aligned(double[] pinned, int count)
    {
        int skipped = (int)(-(nint)Unsafe.AsPointer(ref pinned[0]) & 63) / sizeof(double);
        return MemoryMarshal.Cast<double, SourceVector>(pinned.AsSpan(skipped, count * Count));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Sum()
    {
        Vector256<double> four = _a + _b + (_c + _d);
        Vector128<double> two = four.GetLower() + four.GetUpper();
        return two.ToScalar() + two.GetElement(1);
    }
}
