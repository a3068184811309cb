//! The dimensions that the names in `quantity` attributes imply.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use crate::{Dimension, Unit, catalogue};

/// Units, separated by `|`, and the quantities that may have any of them. Names that say nothing
/// about a dimension, such as `Flow` or `Real`, are left out.
#[rustfmt::skip]
const QUANTITIES: &[(&str, &str)] = &[
    ("1", "Unitless Dimensionless Efficiency Strain VolumeStrain MassFraction MoleFraction VolumeFraction \
        RelativeDensity RelativeHumidity RelativePermittivity RelativePermeability Emissivity PowerFactor \
        CoefficientOfFriction PoissonNumber IsentropicExponent RatioOfSpecificHeatCapacities ReynoldsNumber \
        NusseltNumber PrandtlNumber GrashofNumber RayleighNumber MachNumber FroudeNumber PecletNumber"),
    ("rad", "Angle PlaneAngle AngularPosition AngularDisplacement RotAngle AzimuthAngle"), ("sr", "SolidAngle"),
    ("m", "Length Position Distance Displacement Displace LinearDisplacement LinearPosition Height Diameter Radius Thickness Wavelength"),
    ("m2", "Area"), ("m3", "Volume SectionModulus"), ("m4", "SecondMomentOfArea"),
    ("m-1", "WaveNumber CircularWaveNumber AttenuationCoefficient Curvature"),
    ("s", "Time Duration Period TimeConstant"), ("Hz", "Frequency"),
    ("rad/s", "AngularVelocity AngularSpeed AngularFrequency RotVelocity RotationalSpeed ShaftSpeed"),
    ("rad/s2", "AngularAcceleration RotAccel"), ("rad/s3", "AngularJerk"),
    ("m/s", "Velocity LinearVelocity"), ("m/s|rad/s", "Speed"),
    ("m/s2", "Acceleration Accel Acc LinearAcceleration"), ("m/s3", "Jerk"),
    ("kg", "Mass"), ("kg/m3", "Density MassDensity MassConcentration"), ("m3/kg", "SpecificVolume"),
    ("kg/m", "LinearDensity"), ("kg/m2", "SurfaceDensity"),
    ("N.s", "Momentum Impulse"), ("N.m.s", "AngularMomentum AngularImpulse"),
    ("kg.m2", "MomentOfInertia RotInertia"), ("kg.m2|kg", "Inertia"),
    ("N", "Force MomentumFlux ImpulseFlowRate"), ("N|kg", "Weight"),
    ("N.m", "Torque MomentOfForce AngularMomentumFlux AngularImpulseFlowRate"),
    ("N/m", "TranslationalSpringConstant LinStiffness SurfaceTension"),
    ("N.s/m", "TranslationalDampingConstant LinDamping MechanicalImpedance"),
    ("N.m/rad", "RotationalSpringConstant RotStiffness"), ("N.m.s/rad", "RotationalDampingConstant RotDamping"),
    ("N.m/A", "ElectricalTorqueConstant"), ("N/A", "ElectricalForceConstant"),
    ("Pa", "Pressure AbsolutePressure PressureDifference Stress BulkModulus Fugacity EnergyDensity"),
    ("Pa/s", "PressureSlope"), ("Pa/K", "PressureCoefficient"), ("1/Pa", "Compressibility"),
    ("Pa.s", "DynamicViscosity DynVisc"), ("Pa.s|m2/s", "Viscosity"),
    ("m2/s", "KinematicViscosity ThermalDiffusivity DiffusionCoefficient"),
    ("J", "Energy Work Heat InternalEnergy KineticEnergy PotentialEnergy"), ("J|J/kg", "Enthalpy"),
    ("W", "Power HeatFlowRate HeatFlow EnthalpyFlowRate EnergyFlowRate ActivePower ReactivePower ApparentPower \
        ElectricPower HydraulicPower LinearMechanicalPower AngularMechanicalPower"),
    ("kg/s", "MassFlowRate MassFlow"), ("m3/s", "VolumeFlowRate VolumeFlow VolumetricFlowRate"),
    ("K", "ThermodynamicTemperature Temperature TemperatureDifference AbsoluteTemperature"),
    ("K/s", "TemperatureSlope"), ("1/K2", "QuadraticTemperatureCoefficient"),
    ("1/K", "LinearTemperatureCoefficient LinearExpansionCoefficient CubicExpansionCoefficient RelativePressureCoefficient"),
    ("W/m2", "HeatFlux DensityOfHeatFlowRate Irradiance RadiantEnergyFluenceRate RadiantExitance SoundIntensity"),
    ("W/(m.K)", "ThermalConductivity"), ("W/(m2.K)", "CoefficientOfHeatTransfer HeatTransferCoefficient HeatTransCoeff"),
    ("m2.K/W", "ThermalInsulance"), ("K/W", "ThermalResistance"), ("W/K", "ThermalConductance EntropyFlowRate"),
    ("J/K", "HeatCapacity Entropy"), ("J/(kg.K)", "SpecificHeatCapacity SpecificHeat SpecificEntropy"),
    ("J/kg", "SpecificEnergy SpecificEnthalpy SpecificInternalEnergy SpecEnth AbsorbedDose DoseEquivalent"),
    ("A", "ElectricCurrent Current MagneticPotential MagnetomotiveForce"), ("A/s", "CurrentSlope"),
    ("A/m2", "CurrentDensity"), ("A/m", "MagneticFieldStrength LinearCurrentDensity Magnetization"),
    ("C", "ElectricCharge Charge ElectricFlux"), ("C/m2", "ElectricFluxDensity SurfaceDensityOfCharge"),
    ("V", "ElectricPotential Voltage"), ("V/s", "VoltageSlope"), ("V/m", "ElectricFieldStrength"),
    ("V/K", "SeebeckCoefficient"), ("1/V", "InversePotential"), ("A/V2", "Transconductance"),
    ("F", "Capacitance"), ("F/m", "Permittivity CapacitancePerUnitLength"), ("F/m2", "CapacitancePerArea"),
    ("H", "Inductance Permeance"), ("H/m", "Permeability InductancePerUnitLength"), ("1/H", "Reluctance"),
    ("Wb", "MagneticFlux VoltageSecond"), ("T", "MagneticFluxDensity MagneticPolarization"),
    ("Ohm", "Resistance Reactance ElectricResistance"), ("Ohm.m", "Resistivity"), ("Ohm/m", "ResistancePerUnitLength"),
    ("S", "Conductance Admittance Susceptance"), ("S/m|W/(m.K)", "Conductivity"), ("S/m", "ConductancePerUnitLength"),
    ("cd", "LuminousIntensity"), ("lm", "LuminousFlux"), ("cd/m2", "Luminance"), ("lx", "Illuminance"),
    ("lm/W", "LuminousEfficacy"), ("W/sr", "RadiantIntensity"), ("W/(sr.m2)", "Radiance"),
    ("mol", "AmountOfSubstance"), ("kg/mol", "MolarMass"), ("m3/mol", "MolarVolume"), ("mol/kg", "Molality"),
    ("mol/m3", "MolarDensity MolarConcentration"), ("mol/s", "MolarFlowRate"),
    ("J/mol", "MolarEnergy MolarEnthalpy ChemicalPotential"), ("J/(mol.K)", "MolarHeatCapacity MolarEntropy"),
];

struct Quantity {
    units: &'static str,
    dimensions: Vec<Dimension>,
}

static TABLE: LazyLock<FxHashMap<String, Quantity>> = LazyLock::new(|| {
    let dimension = |unit| {
        catalogue::evaluate(unit, &catalogue::lookup)
            .dimension()
            .clone()
    };
    let entries = QUANTITIES.iter().flat_map(|(units, names)| {
        names.split_whitespace().map(move |name| {
            (
                key(name),
                Quantity {
                    units,
                    dimensions: units.split('|').map(dimension).collect(),
                },
            )
        })
    });
    entries.collect()
});

fn key(name: &str) -> String {
    name.chars()
        .filter(|character| !" _-".contains(*character))
        .flat_map(char::to_lowercase)
        .collect()
}

/// Libraries append a medium (`MassFlowRate.water`); exporters prepend a domain (`Mechanics.Force`).
fn find(name: &str) -> Option<&'static Quantity> {
    if name.contains(['/', '*', '(']) {
        return None;
    }
    [name.split('.').next(), name.rsplit('.').next()]
        .into_iter()
        .find_map(|part| TABLE.get(&key(part?)))
}

/// The dimensions that a quantity of this name may have; none if the name is not known.
/// Case, spaces and underscores do not matter.
pub fn quantity_dimensions(name: &str) -> &'static [Dimension] {
    find(name).map_or(&[], |quantity| &quantity.dimensions)
}

/// If the quantity is known and `unit` cannot measure it, the unit that usually does.
pub fn quantity_mismatch(name: &str, unit: &Unit) -> Option<&'static str> {
    let quantity = find(name)?;
    let fits = quantity
        .dimensions
        .iter()
        .any(|dimension| dimension.eq_ignoring_radians(unit.dimension()));
    quantity.units.split('|').next().filter(|_| !fits)
}

/// Whether both names are known and cannot denote the same thing. `Length` and `Position` can;
/// `Torque` and `Energy` cannot, although their dimension is the same.
pub fn quantities_conflict(a: &str, b: &str) -> bool {
    let (Some(a), Some(b)) = (find(a), find(b)) else {
        return false;
    };
    let share_a_dimension = a
        .dimensions
        .iter()
        .any(|a| b.dimensions.iter().any(|b| a.eq_ignoring_radians(b)));
    !share_a_dimension || matches!((a.units, b.units), ("J", "N.m") | ("N.m", "J"))
}
