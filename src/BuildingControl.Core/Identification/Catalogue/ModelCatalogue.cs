using BuildingControl.Core.Identification.Estimation;
using BuildingControl.Core.Identification.Lags;
using BuildingControl.Core.Identification.Paper;
using BuildingControl.Core.Settings;

namespace BuildingControl.Core.Identification.Catalogue;

/// <summary>The one place that turns a model's name into its type.</summary>
internal static class ModelCatalogue
{
    /// <summary>A model that has learned nothing yet.</summary>
    public static ThermalModel Create(ModelShape shape) =>
        shape.Name == ModelNames.Default ? new LagModel(shape) : new PaperModel(shape);
}
