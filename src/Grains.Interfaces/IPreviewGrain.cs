namespace Coterie.Grains.Interfaces;

/// <summary>The grain of an import that has been sent its file, under the same key.</summary>
[Alias("coterie.preview")]
public interface IPreviewGrain : IGrainWithGuidKey
{
    /// <summary>Instead of building: says how the file would be read, and ends the import.</summary>
    [Alias("preview"), Needs(Access.Write), ResponseTimeout("00:10:00")]
    Task<FilePreview> PreviewAsync();
}
