export interface PhysicsBackend {
  dispose(): void;
}
