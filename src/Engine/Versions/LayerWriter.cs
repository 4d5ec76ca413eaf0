using Coterie.Algorithms.Teamwork;
using Coterie.Contracts.Storage;
using Coterie.Engine.Columns;
using Coterie.Engine.Graphs;
using Coterie.Engine.Storage;

namespace Coterie.Engine.Versions;

/// <summary>Stores a patch as a layer, which takes in the small layers under it.</summary>
internal static class LayerWriter
{
    private const int LargestFold = 256 << 10;

    /// <param name="under">The layers of the version before.</param>
    /// <param name="intend">Records the write before it begins.</param>
    public static async Task<StoredLayer> WriteAsync(
        Patch patch, int version, StoredLayer[] under, IBlockStore blocks, Func<BlockWrite, Task> intend)
    {
        Bundle bundle = patch.ToBundle();
        int kept = BinaryCarry.CountKept(Array.ConvertAll(under, layer => layer.Bytes), bundle.Bytes, LargestFold);
        if (kept < under.Length)
        {
            Patch[] folded = await Task.WhenAll(under[kept..].Select(layer => Patch.ReadAsync(layer.ToContent(), blocks)));
            bundle = Patch.Fold([.. folded, patch]).ToBundle();
        }

        StoredBundle stored = await Bundles.WriteAsync(bundle, blocks, intend, CancellationToken.None);
        return new(version, stored.Write, stored.Blocks, bundle.Bytes, kept > 0 ? under[kept - 1].Version : 0);
    }
}
