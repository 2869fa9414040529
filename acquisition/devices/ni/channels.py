"""Adds each kind of sensor to a task. Every argument is passed: the defaults suit other modules."""

import nidaqmx
from nidaqmx import constants as ni

from acquisition.devices.ni.inventory import Input
from towerwatch.core.units import STANDARD_GRAVITY_M_S2

TEMPERATURE_RANGE_DEGC = (-60.0, 100.0)
RTD_OHM = {"pt100": 100.0, "pt1000": 1000.0}


def add_channel(task: nidaqmx.Task, found: Input) -> None:
    """The task then reads m/s2, strain or degC."""
    adders = {"acceleration": _accelerometer, "strain": _bridge, "temperature": _thermometer}
    adders[found.channel.kind](task, found)


def _accelerometer(task: nidaqmx.Task, found: Input) -> None:
    wiring, limit = found.wiring, found.range_g * STANDARD_GRAVITY_M_S2
    is_powered = wiring.excitation_ma > 0
    excitation_a = wiring.excitation_ma / 1000
    if "excitation_ma" not in wiring.model_fields_set:
        excitation_a = found.current_nearest(excitation_a)
    channel = task.ai_channels.add_ai_accel_chan(
        wiring.input,
        terminal_config=ni.TerminalConfiguration.DEFAULT,
        min_val=-0.999 * limit,  # rounding must not ask for more than the module's range
        max_val=0.999 * limit,
        units=ni.AccelUnits.METERS_PER_SECOND_SQUARED,
        sensitivity=wiring.sensitivity_mv_g,
        sensitivity_units=ni.AccelSensitivityUnits.MILLIVOLTS_PER_G,
        current_excit_source=ni.ExcitationSource.INTERNAL
        if is_powered
        else ni.ExcitationSource.NONE,
        current_excit_val=excitation_a,
    )
    channel.ai_coupling = ni.Coupling.DC if found.coupling_hz == 0 else ni.Coupling.AC


def _bridge(task: nidaqmx.Task, found: Input) -> None:
    """It is never nulled here, which would erase the strain that has built up."""
    wiring = found.wiring
    task.ai_channels.add_ai_strain_gage_chan(
        wiring.input,
        min_val=-1e-6 * wiring.range_microstrain,
        max_val=1e-6 * wiring.range_microstrain,
        units=ni.StrainUnits.STRAIN,
        strain_config=ni.StrainGageBridgeType[str(wiring.bridge).upper().replace("_", "_BRIDGE_")],
        voltage_excit_source=ni.ExcitationSource.INTERNAL,
        voltage_excit_val=wiring.excitation_v,
        gage_factor=wiring.gauge_factor,
        initial_bridge_voltage=wiring.zero_v,
        nominal_gage_resistance=wiring.resistance_ohm,
        poisson_ratio=wiring.poisson_ratio,
        lead_wire_resistance=wiring.lead_ohm,
    )


def _thermometer(task: nidaqmx.Task, found: Input) -> None:
    wiring, (low, high) = found.wiring, TEMPERATURE_RANGE_DEGC
    common = {"min_val": low, "max_val": high, "units": ni.TemperatureUnits.DEG_C}
    if wiring.sensor in RTD_OHM:
        task.ai_channels.add_ai_rtd_chan(
            wiring.input,
            rtd_type=ni.RTDType.PT_3851,
            resistance_config=ni.ResistanceConfiguration(wiring.wires),
            current_excit_source=ni.ExcitationSource.INTERNAL,
            current_excit_val=found.current_nearest(0.1 / RTD_OHM[wiring.sensor]),
            r_0=RTD_OHM[wiring.sensor],
            **common,
        )
    else:
        task.ai_channels.add_ai_thrmcpl_chan(
            wiring.input,
            thermocouple_type=ni.ThermocoupleType[str(wiring.sensor)[-1].upper()],
            cjc_source=ni.CJCSource.BUILT_IN,
            **common,
        )
