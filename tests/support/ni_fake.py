"""A stand-in for NI's gRPC Device Server on loopback, with CompactDAQ chassis on a simulated tower.

It holds our reading of NI's documents: rates on a grid, the delay and AC coupling of each module,
packed short reads, errors in trailing metadata, and tasks that outlive their client. It shares no
code with the backend.
"""

import math
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field

import grpc
import numpy as np
from nidaqmx import constants
from nidaqmx._stubs import nidaqmx_pb2 as messages
from nidaqmx._stubs import nidaqmx_pb2_grpc as service
from scipy import signal

from acquisition.devices.simulated import SimulatedTower
from tests.support.ni_wiring import wired

TIMEBASES_HZ = {"NI 9234": 13.1072e6, "NI 9232": 13.1072e6, "NI 9237": 12.8e6, "NI 9236": 12.8e6}
RANGES_V = {"NI 9234": 5, "NI 9232": 30}
CURRENTS_A = {"NI 9234": [0, 0.002], "NI 9232": [0, 0.004], "NI 9217": [0.001], "NI 9219": [0.0005]}
DELAYS = {
    "NI 9234": (40 + 5 / 512, 2.6e-6),
    "NI 9232": (40, 0),  # any will do: the backend must be told
    "NI 9237": (40 + 5 / 512, 4.5e-6),
    "NI 9236": (38.2, 11e-6),
}
HISTORY = 64
G = 9.80665


class DriverError(Exception):
    def __init__(self, code, text="refused"):
        self.code, self.text = code, text


@dataclass
class FakeModule:
    product: str
    chassis: str
    serial: int
    is_simulated: bool = False


@dataclass
class FakeTask:
    channels: list = field(default_factory=list)  # the requests that created them
    coupled: set = field(default_factory=set)
    asked_hz: float | None = None
    buffer: int = 0
    is_stamped: bool = False
    has_stamp_settings: bool = False
    first: int | None = None  # of the tower's samples, once started
    read: int = 0
    error: int | None = None
    filter_state: np.ndarray | None = None


class FakeServer:
    """With `speed` 0, time passes only as samples are read, and `now` tells that time."""

    def __init__(self, simulated, speed=0.0, clock_error_ppm=0.0, credentials=None):
        self.modules = {
            "LowMod1": FakeModule("NI 9234", "Low", 0x1A01),
            "LowMod2": FakeModule("NI 9237", "Low", 0x1A02),
            "HighMod1": FakeModule("NI 9234", "High", 0x1B01),
            "HighMod2": FakeModule("NI 9217", "High", 0x1B02),
        }
        self.added, self.reserved, self.unplugged, self.taken = set(), set(), set(), set()
        self.tasks, self.calls = {}, Counter()
        self.failures = {}  # by call: the codes with which the next ones fail
        self.short_reads = []  # the sample counts at which the next reads time out
        self.has_time_stamps, self.temperature_degc = True, 17.5
        self.refuses_stamps = None  # a call, and the code with which it fails once they were set
        self.addresses = {}  # of the chassis that were added
        self.coupling_hz, self.gains, self.offsets_v = {}, {}, {}  # by input
        self.answering = threading.Event()
        self.answering.set()
        self._simulated, self._speed, self._credentials = simulated, speed, credentials
        self._clock_ratio = 1 + clock_error_ppm / 1e6
        self._epoch_s, self._elapsed_s, self._source = time.time(), 0.0, None
        self.port = 0
        self.start()
        daq = wired(simulated, self.address).channels
        self._rows = {channel.daq.input: row for row, channel in enumerate(daq)}

    @property
    def address(self):
        return f"127.0.0.1:{self.port}"

    def start(self):
        self._server = grpc.server(ThreadPoolExecutor(16))
        service.add_NiDAQmxServicer_to_server(_Servicer(self), self._server)
        if self._credentials:
            self.port = self._server.add_secure_port(self.address, self._credentials)
        else:
            self.port = self._server.add_insecure_port(self.address)
        self._server.start()

    def close(self):
        self.answering.set()
        self._server.stop(0).wait()
        self.tasks.clear()

    def now(self):
        return self._epoch_s + self.elapsed_s() / self._clock_ratio

    def elapsed_s(self):
        return self._speed * (time.time() - self._epoch_s) if self._speed else self._elapsed_s

    def let_pass(self, seconds):
        self._elapsed_s += seconds

    def unplug(self, chassis):
        self.unplugged.add(chassis)
        self.reserved.discard(chassis)
        for task in self.tasks.values():
            if any(self._module(request).chassis == chassis for request in task.channels):
                task.error = -201390

    def pull(self, name):
        """Returns the module, to be put back."""
        for task in list(self.tasks.values()):
            if any(own.physical_channel.startswith(f"{name}/") for own in task.channels):
                task.error = -200045
        return self.modules.pop(name)

    def _module(self, request):
        if (name := request.physical_channel.partition("/")[0]) not in self.modules:
            raise DriverError(-200220, "Device identifier is invalid.")
        return self.modules[name]

    def _check_stamps(self, task, call):
        if task.has_stamp_settings and self.refuses_stamps and self.refuses_stamps[0] == call:
            raise DriverError(self.refuses_stamps[1])

    def _rate_hz(self, task):
        timebase_hz = max(TIMEBASES_HZ.get(self._module(r).product, 0) for r in task.channels)
        return timebase_hz / 256 / min(max(math.floor(timebase_hz / 256 / task.asked_hz), 1), 31)

    def _motion(self, rate_hz, first, stop):
        """The simulated tower's samples. It is stepped at the first rate that is asked for."""
        if self._source is None:
            script = {"rate_hz": rate_hz, "speed": 0, "duration_s": None}
            device = self._simulated.device.model_copy(update=script)
            self._source = SimulatedTower(
                self._simulated.model_copy(update={"device": device})
            ).blocks()
            self._kept, self._first_kept = np.zeros((len(self._rows), HISTORY)), -HISTORY
        while self._first_kept + self._kept.shape[1] < stop:
            surplus = min(first - self._first_kept, self._kept.shape[1])
            self._kept = np.hstack([self._kept[:, surplus:], next(self._source).data])
            self._first_kept += surplus
        return self._kept[:, first - self._first_kept : stop - self._first_kept]

    def _samples(self, task, count):
        rate_hz, first = self._rate_hz(task), task.first + task.read
        motion = self._motion(rate_hz, first - HISTORY, first + count)
        if task.filter_state is None:
            task.filter_state = np.zeros((len(task.channels), 1))
        data = np.empty((len(task.channels), count))
        for row, request in enumerate(task.channels):
            samples, seconds = DELAYS[self._module(request).product]
            late = np.arange(count) + HISTORY - samples - seconds * rate_hz
            source = motion[self._rows[request.physical_channel]]
            data[row] = np.interp(late, np.arange(len(source)), source)
            data[row] *= self.gains.get(request.physical_channel, 1)
            if request.physical_channel in task.coupled:
                half_step = math.pi * self.coupling_hz.get(request.physical_channel, 0.5) / rate_hz
                data[row], task.filter_state[row] = signal.lfilter(
                    [1, -1], [1 + half_step, half_step - 1], data[row], zi=task.filter_state[row]
                )
            if hasattr(request, "sensitivity"):
                per_v = G / (request.sensitivity / 1000)
                limit = 1.02 * RANGES_V[self._module(request).product] * per_v
                data[row] += self.offsets_v.get(request.physical_channel, 0) * per_v
                data[row] = data[row].clip(-limit, limit)
                if request.units_raw == constants.AccelUnits.G.value:
                    data[row] /= G
        task.read += count
        return data

    def _task(self, request):
        if request.task.name not in self.tasks:
            raise DriverError(-200088, "Task specified is invalid or does not exist.")
        return self.tasks[request.task.name]

    def _reach(self, name):
        chassis = self.modules[name].chassis if name in self.modules else name
        if chassis not in self.added:
            raise DriverError(-200220, "Device identifier is invalid.")
        if chassis in self.unplugged:
            raise DriverError(-201401, "Retrieving properties from the network device failed.")

    # One method for each remote call. It returns the fields of the reply.

    def get_system_info_attribute_u_int32(self, request):
        return {"value": 26 if request.attribute_raw == 0x1272 else 0}

    def get_system_info_attribute_string(self, _):
        modules = [name for name, module in self.modules.items() if module.chassis in self.reserved]
        return {"value": ", ".join([*self.added, *modules])}

    def add_network_device(self, request):
        known = (name for name, own in self.addresses.items() if own == request.ip_address)
        name = next(known, request.device_name)
        self.added.add(name)
        self.addresses[name] = request.ip_address
        return {"device_name_out": name}

    def reserve_network_device(self, request):
        self._reach(request.device_name)
        if request.device_name in self.taken and not request.override_reservation:
            raise DriverError(-201420)
        self.reserved.add(request.device_name)

    def self_test_device(self, request):
        self._reach(request.device_name)

    reset_device = self_test_device

    def get_device_attribute_string(self, request):
        self._reach(name := request.device_name)
        if request.attribute_raw in (0x2A8B, 0x2A8C):
            if name in self.modules:
                raise DriverError(-200197, "Device does not support this property.")
            return {"value": self.addresses.get(name, "") * (request.attribute_raw == 0x2A8B)}
        module = self.modules[name]
        values = {0x631: module.product, 0x29B7: module.chassis, 0x231E: f"{name}/ai0:3"}
        return {"value": values[request.attribute_raw]}

    def get_device_attribute_double_array(self, request):
        product = self.modules[request.device_name].product
        ranges_v = [-RANGES_V[product], RANGES_V[product]] if product in RANGES_V else []
        return {
            "value": {0x2990: ranges_v, 0x29CB: CURRENTS_A.get(product, [])}[request.attribute_raw]
        }

    def get_device_attribute_u_int32(self, request):
        return {"value": {0x632: self.modules[request.device_name].serial}[request.attribute_raw]}

    def get_device_attribute_bool(self, request):
        return {"value": self.modules[request.device_name].is_simulated}

    def create_task(self, request):
        is_new = request.session_name not in self.tasks
        if not is_new and request.initialization_behavior == 1:
            raise DriverError(-200089)
        self.tasks.setdefault(request.session_name, FakeTask())
        return {"task": {"name": request.session_name}, "new_session_initialized": is_new}

    def clear_task(self, request):
        self.tasks.pop(request.task.name, None)

    def get_task_attribute_string(self, request):
        names = ", ".join(channel.physical_channel for channel in self._task(request).channels)
        return {"value": request.task.name if request.attribute_raw == 0x1276 else names}

    def _add_channel(self, request, *products):
        if self._module(request).product not in products:
            raise DriverError(-200431, "The physical channel does not support the measurement.")
        self._task(request).channels.append(request)

    def create_a_i_accel_chan(self, request):
        product = self._module(request).product
        if request.current_excit_val not in CURRENTS_A.get(product, [0.002]):
            raise DriverError(-200077, "Property: DAQmx_AI_Excit_Val\nPossible Values: 0, 2e-3")
        if request.max_val / G * request.sensitivity / 1000 > RANGES_V.get(product, 5):
            raise DriverError(-200077, "Property: DAQmx_AI_Max")
        self._add_channel(request, *RANGES_V)

    def create_a_i_strain_gage_chan(self, request):
        self._add_channel(request, "NI 9237", "NI 9236")

    def create_a_i_r_t_d_chan(self, request):
        is_offered = request.current_excit_val in CURRENTS_A.get(self._module(request).product, [])
        if not is_offered or request.resistance_config_raw not in (3, 4):
            raise DriverError(-200077)
        self._add_channel(request, "NI 9217", "NI 9219")

    def create_a_i_thrmcpl_chan(self, request):
        self._add_channel(request, "NI 9211")

    def set_chan_attribute_int32(self, request):
        if (request.attribute_raw, request.value_raw) == (0x64, constants.Coupling.AC.value):
            self._task(request).coupled.add(request.channel)

    def get_chan_attribute_int32(self, request):
        usage = constants.UsageTypeAI.TEMPERATURE_RTD
        answer = constants.ChannelType.ANALOG_INPUT if request.attribute_raw == 0x187F else usage
        return {"value_raw": answer.value}

    def cfg_samp_clk_timing(self, request):
        assert request.sample_mode_raw == constants.AcquisitionType.CONTINUOUS.value
        self._task(request).asked_hz = request.rate

    def get_timing_attribute_double(self, request):
        return {"value": self._rate_hz(self._task(request))}

    def set_buffer_attribute_u_int32(self, request):
        self._task(request).buffer = request.value

    def set_timing_attribute_bool(self, request):
        if not self.has_time_stamps:
            raise DriverError(-200452)
        task = self._task(request)
        task.is_stamped, task.has_stamp_settings = request.value, True

    def get_timing_attribute_bool(self, request):
        if not self.has_time_stamps:
            raise DriverError(-200452)
        return {"value": self._task(request).is_stamped}

    def set_timing_attribute_int32(self, request):
        assert request.value_raw == constants.Timescale.USE_HOST.value

    def task_control(self, request):
        task = self._task(request)
        self._check_stamps(task, "commit")
        if not task.asked_hz and len({self._module(own).chassis for own in task.channels}) > 1:
            raise DriverError(-201444, "On-demand timing cannot span several chassis.")
        for own in task.channels:
            is_iepe = self._module(own).product == "NI 9234" and own.current_excit_val
            if is_iepe and own.physical_channel not in task.coupled:
                raise DriverError(-201172, "IEPE excitation needs AC coupling.")
        others = [t for t in list(self.tasks.values()) if t is not task and t.first is not None]
        busy = {own.physical_channel.partition("/")[0] for t in others for own in t.channels}
        for own in task.channels:
            module = self._module(own)
            if module.chassis not in self.reserved:
                raise DriverError(-201388)
            if own.physical_channel.partition("/")[0] in busy:
                raise DriverError(-50103)

    def start_task(self, request):
        self.task_control(request)
        self._check_stamps(task := self._task(request), "start")
        task.first = math.ceil(self.elapsed_s() * self._rate_hz(task)) if task.asked_hz else 0

    def wait_for_valid_timestamp(self, request):
        self._check_stamps(task := self._task(request), "wait")
        stamp_s = self._epoch_s + task.first / self._rate_hz(task) / self._clock_ratio
        return {"timestamp": {"seconds": int(stamp_s), "nanos": int(stamp_s % 1 * 1e9)}}

    def get_read_attribute_u_int64(self, request):
        if (task := self._task(request)).error:
            raise DriverError(task.error)
        return {"value": max(round(self.elapsed_s() * self._rate_hz(task)) - task.first, 0)}

    def get_read_attribute_string(self, request):
        return self.get_task_attribute_string(request)

    def read_analog_f64(self, request):
        task = self._task(request)
        if task.error:
            raise DriverError(task.error)
        if not task.asked_hz:
            values = [self.temperature_degc] * len(task.channels)
            return {"read_array": values, "samps_per_chan_read": 1}
        rate_hz, asked = self._rate_hz(task), request.num_samps_per_chan
        if self.elapsed_s() * rate_hz - task.first - task.read > task.buffer:
            raise DriverError(-200279)
        count = self.short_reads.pop(0) if self.short_reads else asked
        due_s = (task.first + task.read + count) / rate_hz
        time.sleep(max(due_s - self.elapsed_s(), 0) / self._speed if self._speed else 0)
        self._elapsed_s = max(self._elapsed_s, due_s)
        data = self._samples(task, count).ravel().tolist() if count else []
        status = 0 if count == asked else -200284
        return {"read_array": data, "samps_per_chan_read": count, "status": status}


class _Servicer:
    def __init__(self, fake):
        self._fake = fake

    def __getattr__(self, call):
        name = "".join(f"_{c.lower()}" if c.isupper() else c for c in call)[1:]

        def answer(request, context):
            fake = self._fake
            fake.answering.wait()
            if not context.is_active():
                context.abort(grpc.StatusCode.CANCELLED, "the client gave up")
            if not hasattr(fake, name):
                context.abort(grpc.StatusCode.UNIMPLEMENTED, call)
            fake.calls[call] += 1
            try:
                if fake.failures.get(call):
                    raise DriverError(fake.failures[call].pop(0))
                fields = getattr(fake, name)(request)
            except DriverError as error:
                metadata = [("ni-error", str(error.code))]
                metadata += [("ni-samps-per-chan-read", "0")] if call == "ReadAnalogF64" else []
                context.set_trailing_metadata(metadata)
                context.abort(grpc.StatusCode.UNKNOWN, error.text)
            return getattr(messages, f"{call}Response")(**fields or {})

        return answer
