//! The methods that the drivers share, so that their names and their promises cannot drift apart.
//!
//! Each macro is called in a driver's `io` module, where `flavour`, `I2c`, `DelayNs`, `Score`,
//! `Error`, `Rule` and the driver's public types are in scope. The driver has the fields `link`,
//! `shadow`, `config` and `ready`, and the private methods that each macro names.

/// Typed register access, `set_input`, `set_output`, `flush`, `restore` and `release`.
///
/// Needs `finish()`, which sends all that is owed; `fetch(address)`, which reads a register; and
/// `doubt_all()`; and the public `set_config(..)`.
#[doc(hidden)]
#[macro_export]
macro_rules! register_methods {
    (impl[$($generics:tt)*] $driver:ty, $chip:ty) => {
        /// # The config, registers and recovery
        #[flavour]
        impl<$($generics)*> $driver {
            /// Gives the bus back, whatever has happened.
            pub fn release(self) -> I {
                self.link.release()
            }

            /// The configuration in use.
            pub const fn config(&self) -> &Config {
                &self.config
            }

            /// [`set_config`](Self::set_config) with another input. Cancel safe.
            pub async fn set_input(&mut self, input: Input) -> Result<(), Error<I::Error>> {
                self.set_config(self.config.with_input(input)).await
            }

            /// [`set_config`](Self::set_config) with another output. Cancel safe.
            pub async fn set_output(&mut self, output: Output) -> Result<(), Error<I::Error>> {
                self.set_config(self.config.with_output(output)).await
            }

            /// Every setting as the chip should have it, with register `n` at index `n`.
            pub const fn registers(&self) -> &[u8] {
                self.shadow.image()
            }

            /// A setting as the chip should have it. There is no I/O.
            pub fn cached<R: digitizer_regs::Writable>(&self) -> R
            where
                $chip: digitizer_regs::Has<R::Map>,
            {
                self.shadow.get(R::SPEC.address()).into()
            }

            /// Reads a register from the chip. It works before `init` too.
            ///
            /// Cancel safe.
            pub async fn read<R: digitizer_regs::Readable>(&mut self) -> Result<R, Error<I::Error>>
            where
                $chip: digitizer_regs::Has<R::Map>,
            {
                if self.ready {
                    self.finish().await?;
                }
                Ok(self.fetch(R::SPEC.address()).await?.into())
            }

            /// Writes a register, unless it holds that value already, and keeps the shadow true.
            /// A field that the mode or the configuration decides is overwritten when that is
            /// next set. Wrong reserved bits are refused: start from the register's `default()`.
            ///
            /// Cancel safe: the next call finishes the job. A bit that starts an action or clears
            /// a flag is sent once, and is not sent again.
            pub async fn write<R: digitizer_regs::Writable>(&mut self, value: R) -> Result<(), Error<I::Error>>
            where
                $chip: digitizer_regs::Has<R::Map>,
            {
                let (spec, value): (_, u8) = (const { R::SPEC }, value.into());
                if value & spec.reserved_mask() != spec.reserved_value() {
                    return Err($crate::driver::conflict(Rule::ReservedBits).into());
                }
                if spec.access().is_setting() {
                    let changes = self.shadow.get(spec.address()) ^ value;
                    self.user_settings.note_write(crate::plan::DEFAULT_BITS, spec.address(), changes);
                    self.put(spec.address(), value & !spec.self_clearing_mask());
                }
                self.finish().await?;
                if !spec.access().is_setting() || value & spec.self_clearing_mask() != 0 {
                    self.link.send(&[spec.address(), value]).await.map_err(Error::Bus)?;
                }
                Ok(())
            }

            /// [Writes](Self::write) what `change` makes of the [cached](Self::cached) register.
            ///
            /// Cancel safe: the next call finishes the job.
            pub async fn modify<R: digitizer_regs::Writable>(
                &mut self,
                change: impl FnOnce(R) -> R,
            ) -> Result<(), Error<I::Error>>
            where
                $chip: digitizer_regs::Has<R::Map>,
            {
                self.write(change(self.cached())).await
            }

            /// Sends what a bus error or a dropped future left unwritten. Every other call that
            /// uses the bus does that too.
            ///
            /// Cancel safe.
            pub async fn flush(&mut self) -> Result<(), Error<I::Error>> {
                self.finish().await
            }

            /// Writes every setting again, the user's adjustments among them: for a chip that
            /// has lost power or been reset.
            ///
            /// Cancel safe: the next call finishes the job.
            pub async fn restore(&mut self) -> Result<(), Error<I::Error>> {
                self.doubt_all();
                self.finish().await
            }

            fn put(&mut self, address: u8, value: u8) {
                self.shadow.stage(address, 0xFF, value);
            }

            /// Stages a pure edit of the image, and sends it. A refused edit changes nothing.
            #[allow(dead_code)]
            async fn adjust(
                &mut self,
                edit: impl FnOnce(&mut [u8]) -> Result<(), Refusal>,
            ) -> Result<(), Error<I::Error>> {
                self.shadow.edit(|image| edit(image))?;
                self.finish().await
            }
        }
    };
}

/// `verify`, `probe`, `detect`, `poll` and `search_phase` of a chip that is set up for each timing.
///
/// Needs the field `follower`; `measure(..)`, `poll_with(..)`, `set_phase(..)` and `check(mode)`;
/// and `orient(catalogue, measurement)`, which settles what the counts mean.
#[doc(hidden)]
#[macro_export]
macro_rules! digitizer_methods {
    (impl[$($generics:tt)*] $driver:ty, phases = $phases:literal) => {
        /// # Finding the chip and the source
        #[flavour]
        impl<$($generics)*> $driver {
            /// Checks the chip's revision, and returns it. It writes no register.
            ///
            /// Cancel safe.
            pub async fn probe(&mut self) -> Result<u8, Error<I::Error>> {
                let expected = regs::Revision::RESET.revision();
                match self.fetch(regs::Revision::ADDRESS).await? {
                    found if found == expected => Ok(found),
                    found => Err(Error::WrongRevision { found, expected }),
                }
            }

            /// Reads every setting back, and returns the registers that are not as they should
            /// be. Fields that the chip owns are left out. It writes nothing, so a write that is
            /// still owed shows as a difference. [`restore`](Self::restore) is the cure.
            ///
            /// Cancel safe.
            pub async fn verify(&mut self) -> Result<RegisterSet, Error<I::Error>> {
                if !self.ready {
                    return Err(Error::NotInitialized);
                }
                self.link.verify(&self.shadow).await.map_err(Error::Bus)
            }

            /// The mode that the chip is set up for.
            pub const fn mode(&self) -> Option<&Timing> {
                self.follower.mode()
            }

            /// Changes how the bus is used, from the next transfer on.
            pub const fn set_bus_options(&mut self, options: BusOptions) {
                self.link.set_options(options);
            }

            /// [`detect_with`](Self::detect_with) the standard catalogue.
            ///
            /// Cancel safe.
            pub async fn detect(
                &mut self,
                delay: &mut impl DelayNs,
                timeout_ms: u32,
            ) -> Result<Detection<'static>, Error<I::Error>> {
                self.detect_with(&Catalogue::STANDARD, delay, timeout_ms).await
            }

            /// [Measures](Self::measure) the source and identifies it. It does not set the mode.
            ///
            /// Cancel safe.
            ///
            /// # Errors
            /// `NoSignal` or `Unstable` when the time runs out; `UnknownSignal`, with the
            /// measurement, if no mode fits; `Unsupported` if the best one cannot be set.
            pub async fn detect_with<'c>(
                &mut self,
                catalogue: &'c Catalogue<'c>,
                delay: &mut impl DelayNs,
                timeout_ms: u32,
            ) -> Result<Detection<'c>, Error<I::Error>> {
                let measured = Self::orient(catalogue, self.measure(delay, timeout_ms).await?);
                $crate::driver::recognise(catalogue, &measured, |mode| self.check(mode))
            }

            /// [`poll_with`](Self::poll_with) the standard catalogue.
            ///
            /// Cancel safe: no event is lost.
            pub async fn poll(&mut self) -> Result<Option<Event>, Error<I::Error>> {
                self.poll_with(&Catalogue::STANDARD).await
            }

            /// Sets how many polls in a row must agree on a signal, and on its loss. Both start
            /// at 3.
            pub const fn set_debounce(&mut self, lock_polls: u8, loss_polls: u8) {
                self.follower.announcer.set_debounce(lock_polls, loss_polls);
            }

            /// Tries every sampling phase, and sets the middle of the widest good stretch.
            ///
            /// `score` is called with each phase once it is set. It should wait for a fresh frame
            /// and rate it, higher for sharper: the sum of the differences between neighbouring
            /// pixels does well. A phase is good if it scores in the top quarter of the range.
            /// Scores that span no more than `noise` are `FlatScore`, and the old phase is put back.
            ///
            /// Cancel safe: the next call puts the old phase back, or finishes setting the new.
            pub async fn search_phase(
                &mut self,
                noise: u32,
                mut score: impl Score(u8) -> u32,
            ) -> Result<PhaseChoice, Error<I::Error>> {
                self.finish().await?;
                let mut scores = [0; $phases];
                for (phase, slot) in scores.iter_mut().enumerate() {
                    let phase = phase as u8 % $phases;
                    let value = self.cached::<regs::PhaseSelect>().with_phase(phase).into();
                    let address = regs::PhaseSelect::ADDRESS;
                    self.link.try_out(&mut self.shadow, address, value).await.map_err(Error::Bus)?;
                    *slot = score(phase).await;
                }
                let Some(choice) = $crate::driver::choose_phase(&scores, noise) else {
                    self.finish().await?;
                    return Err(Error::FlatScore);
                };
                self.set_phase(choice.phase).await?;
                Ok(choice)
            }

            async fn fetch(&mut self, address: u8) -> Result<u8, Error<I::Error>> {
                let mut byte = [0];
                self.link.read(address, &mut byte).await.map_err(Error::Bus)?;
                Ok(byte[0])
            }
        }
    };
}
