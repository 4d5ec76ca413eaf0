using Coterie.Algorithms.Teamwork;
using Coterie.Contracts.Storage;
using Coterie.Engine.Columns;
using Coterie.Engine.Graphs;
using Coterie.Engine.Storage;

namespace Coterie.Engine.Versions;

/// <summary>
/// Stores an edit's patch as a layer. It takes in the layers under it that are no larger, as a binary counter carries,
/// so a version has few layers, and a change is written again only a few times.
/// </summary>
internal static class LayerWriter
{
    private const int LargestFold = 256 << 10;

    /// <param name="under">The layers of the version before.</param>
    /// <param name="intend">Records the write before it begins.</param>
    public static async Task<StoredLayer> WriteAsync(
        Patch patch, int version, StoredLayer[] under, IBlockStore blocks, Func<BlockWrite, Task> intend)
    {
        Bundle bundle = patch.ToBundle();
        int kept = under.Length;
        long bytes = bundle.Bytes;
        while (kept > 0 && under[kept - 1].Bytes <= 1.5 * bytes && bytes + under[kept - 1].Bytes <= LargestFold)
        {
            kept--;
            bytes += under[kept].Bytes;
        }

        if (kept < under.Length)
        {
            Patch[] folded = await Task.WhenAll(under[kept..].Select(layer => Patch.ReadAsync(layer.ToContent(), blocks)));
            bundle = Patch.Fold([.. folded, patch]).ToBundle();
        }

        StoredBundle stored = await Bundles.WriteAsync(bundle, blocks, intend, CancellationToken.None);
        return new(version, stored.Write, stored.Blocks, bundle.Bytes, kept > 0 ? under[kept - 1].Version : 0);
    }
}
